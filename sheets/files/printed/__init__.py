"""Reports printed to a text file, whose cells are known by where they stand."""
