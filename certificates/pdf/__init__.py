"""PDF/A documents from plain data, and their signatures. Nothing here needs Django."""

from certificates.pdf.errors import DocumentError, MissingGlyph, SigningError, WordingError
from certificates.pdf.renderer import Style, check_glyphs, render

__all__ = [
    "DocumentError",
    "MissingGlyph",
    "SigningError",
    "Style",
    "WordingError",
    "check_glyphs",
    "render",
]
