"""The result page of an EEDI or EEXI technical file."""
