"""The edition that needs no add-in: the functions travel inside the file, as named LAMBDAs."""
