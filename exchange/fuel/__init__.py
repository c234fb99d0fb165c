"""Import and export of fuel reports, ratings and Statements of Compliance."""
