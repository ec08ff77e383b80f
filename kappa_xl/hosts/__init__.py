"""Builds, installs and checks the spreadsheet add-ins."""
