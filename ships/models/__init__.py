"""Ships, companies, flags, users and the office."""

from ships.models.attachments import Attachment
from ships.models.equipment import EmissionRecord, Engine, Installation
from ships.models.history import HistoryEntry
from ships.models.office import Office
from ships.models.register import Company, Contact, Flag, FormerName, Ship
from ships.models.users import User

__all__ = [
    "Attachment",
    "Company",
    "Contact",
    "EmissionRecord",
    "Engine",
    "Flag",
    "FormerName",
    "HistoryEntry",
    "Installation",
    "Office",
    "Ship",
    "User",
]
