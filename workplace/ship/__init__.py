"""The ship's page and her survey status report."""
