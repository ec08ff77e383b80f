"""The largest files that are read."""

MAX_FILE_BYTES = 2 * 1024**3  # for a workbook, both packed and unpacked
# Beyond this size, a workbook must not be mostly air.
MAX_PACKED_BYTES, MAX_PACKING = 50 * 1024**2, 200
