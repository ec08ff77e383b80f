"""The one reader of ranges and files: a grid of cells in, funds by periods out. `reader` runs the stages."""
