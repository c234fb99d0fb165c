"""One archive of the records, documents and keys, which either database can be filled from."""
