"""Writes workbooks whose every formula carries its computed value."""
