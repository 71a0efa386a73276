"""Files: saved sessions, users' tables and CSV export."""
