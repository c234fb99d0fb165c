from surveys.models.due import DueItem, DueKind, Gap, Standing
from surveys.models.events import Incident, Task
from surveys.models.findings import Finding
from surveys.models.survey import ChecklistItem, Survey

__all__ = [
    "ChecklistItem",
    "DueItem",
    "DueKind",
    "Finding",
    "Gap",
    "Incident",
    "Standing",
    "Survey",
    "Task",
]
