"""The words that the user may choose between. They are apart so that listing them does not load the reader."""

_TABLE_UNITS = ("decimal", "percent", "prices")
UNITS = ("auto", *_TABLE_UNITS)
COLUMN_UNITS = (*_TABLE_UNITS, "yield", "log")
DATE_ORDERS = ("dmy", "mdy", "ymd")
