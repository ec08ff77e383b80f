"""What runs inside LibreOffice, whose Python may be 3.8 and has only the standard library and UNO."""
