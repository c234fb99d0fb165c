"""Regulation 5.4 read against a ship's records. Nothing here writes."""
