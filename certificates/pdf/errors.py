"""Errors in making or signing a document."""


class DocumentError(Exception):
    """A document cannot be made. The message is written for the office's staff."""


class MissingGlyph(DocumentError):
    """No font can print a character of the document."""


class WordingError(DocumentError):
    """A wording file is absent, unreadable or incomplete."""


class SigningError(DocumentError):
    """The signing key cannot be used."""
