"""Models of uploads and API tokens."""

from exchange.models.names import ChosenName
from exchange.models.tokens import ApiToken
from exchange.models.uploads import Upload

__all__ = ["ApiToken", "ChosenName", "Upload"]
