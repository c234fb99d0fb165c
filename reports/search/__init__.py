"""The one search box: an index of folded terms, matched by their beginnings."""
