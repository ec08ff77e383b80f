"""The portable edition's What-if, in formulas. Those that our engine cannot run come with the core's value."""
