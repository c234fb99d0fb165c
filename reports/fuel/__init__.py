"""The list of fuel reports, and the dashboard of ratings and of the season."""
