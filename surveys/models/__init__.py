from surveys.models.conversions import Conversion, Waiver
from surveys.models.due import DueItem, DueKind, Gap, Standing
from surveys.models.events import FlagChange, Incident, Task
from surveys.models.findings import Finding
from surveys.models.seemp import SeempVerification
from surveys.models.stability import StabilityCheck, StabilityDuty
from surveys.models.survey import ChecklistItem, Survey
from surveys.models.technical_file import TechnicalFile

__all__ = [
    "ChecklistItem",
    "Conversion",
    "DueItem",
    "DueKind",
    "Finding",
    "FlagChange",
    "Gap",
    "Incident",
    "SeempVerification",
    "StabilityCheck",
    "StabilityDuty",
    "Standing",
    "Survey",
    "Task",
    "TechnicalFile",
    "Waiver",
]
