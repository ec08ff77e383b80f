"""Known cases for a host to calculate: the table that both editions share, and the add-in's check workbook."""
