"""How much of a result could be luck, or the choice of a threshold."""
