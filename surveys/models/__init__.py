"""Surveys, findings, verifications, and what is derived from them."""

from surveys.models.conversions import Conversion, Waiver
from surveys.models.due import CertificateStanding, DueItem, DueKind, Gap, MayTrade, Standing
from surveys.models.events import FlagChange, Incident, Task
from surveys.models.findings import Finding
from surveys.models.seemp import SeempVerification
from surveys.models.stability import StabilityCheck, StabilityDuty
from surveys.models.survey import ChecklistItem, Survey
from surveys.models.technical_file import TechnicalFile
from surveys.models.visit import Visit

__all__ = [
    "CertificateStanding",
    "ChecklistItem",
    "Conversion",
    "DueItem",
    "DueKind",
    "Finding",
    "FlagChange",
    "Gap",
    "Incident",
    "MayTrade",
    "SeempVerification",
    "StabilityCheck",
    "StabilityDuty",
    "Standing",
    "Survey",
    "Task",
    "TechnicalFile",
    "Visit",
    "Waiver",
]
