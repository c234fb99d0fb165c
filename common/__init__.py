"""What knows nothing of ships: dates and numbers as typed, files, and bulk inserts."""
