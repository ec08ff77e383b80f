"""A user's CSV file or workbook as a pandas panel, and safe writing of results."""
