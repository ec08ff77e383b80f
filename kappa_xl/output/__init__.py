"""What goes out: files that are written whole, and tables whose text stays text."""
