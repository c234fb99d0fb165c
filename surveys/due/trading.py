"""Whether a ship may trade: the one verdict that every page, list, mail and answer shows."""

from collections.abc import Iterable
from dataclasses import dataclass

from regulations.certificates.standing import NOT_VALID, Status
from surveys.due.other_certificates import CertificateStatus
from surveys.models import MayTrade


@dataclass(frozen=True)
class Trading:
    answer: MayTrade
    # Of the certificates that decide it: those that are lapsed, expired or ceased.
    not_valid: list[CertificateStatus]
    unconfirmed: list[CertificateStatus]
    # Those that she needs, or may need, and has no record of.
    missing: list[CertificateStatus]


def answer_for(status: Status) -> MayTrade:
    """Say what one decisive certificate's status means. Unknown is never yes."""
    if status in NOT_VALID:
        return MayTrade.NO
    return MayTrade.YES if status in (Status.VALID, Status.NOT_REQUIRED) else MayTrade.CANNOT_TELL


def trading(certificates: Iterable[CertificateStatus], *, withdrawn: bool) -> Trading:
    """[choice] Judge her on the statutory certificates that the office follows."""
    decisive = [each for each in certificates if each.decisive]
    answers = {answer_for(each.standing.status) for each in decisive}
    answers |= {MayTrade.NO} if withdrawn else set()
    return Trading(
        next((a for a in (MayTrade.NO, MayTrade.CANNOT_TELL) if a in answers), MayTrade.YES),
        [each for each in decisive if each.standing.status in NOT_VALID],
        [each for each in decisive if each.standing.status is Status.UNCONFIRMED],
        [each for each in decisive if each.standing.status is Status.NONE],
    )
