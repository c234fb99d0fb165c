from exchange.models.uploads import Upload

__all__ = ["Upload"]
