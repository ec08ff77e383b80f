"""The words that the user may choose between. They are apart so that listing them does not load the reader."""

COLUMN_UNITS = ("decimal", "percent", "prices")
UNITS = ("auto", *COLUMN_UNITS)
DATE_ORDERS = ("dmy", "mdy", "ymd")
