"""A technical file's inputs as form fields. Their limits are those of `sextant eedi`."""
