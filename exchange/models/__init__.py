"""Models of uploads and API tokens."""

from exchange.models.tokens import ApiToken
from exchange.models.uploads import Upload

__all__ = ["ApiToken", "Upload"]
