"""What is held today, applied to the past: each fund's part in it, and what a swap would do."""
