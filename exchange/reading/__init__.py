"""The parsers of cells that are about ships: flags, types and identifiers."""
