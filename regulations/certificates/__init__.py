"""The law of certificates: their types, terms, survey windows, extensions and status."""
