"""Named funds on their calendars: the terms that they are compared on, the one ranking, and its notes."""
