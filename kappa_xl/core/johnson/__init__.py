"""The Johnson system of curves: SU, SB, SL and SN."""
