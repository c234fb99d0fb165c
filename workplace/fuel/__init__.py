"""Fuel reports and ratings on the pages of each day."""
