"""The register in the import format, and empty files of that format to fill in."""
