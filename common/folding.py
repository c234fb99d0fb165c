"""Folding text for comparison and search."""

import unicodedata

# Letters that carry their mark as part of the glyph, which Unicode does not decompose.
STROKED = str.maketrans({"ø": "o", "đ": "d", "ł": "l", "ı": "i", "æ": "ae", "œ": "oe"})


def fold(text: str) -> str:
    """Strip case, accents and extra spaces. SQLite cannot ignore non-ASCII case itself."""
    if text.isascii():
        return " ".join(text.lower().split())
    letters = unicodedata.normalize("NFKD", text.casefold()).translate(STROKED)
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())
