"""A fund, a manager or typed moments, and the place that they take among the funds once something changes."""
