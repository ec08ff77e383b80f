"""What worksheet ranges and files share: reading numbers, dates, headers and periods from a grid of cells."""
