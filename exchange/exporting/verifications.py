"""Chapter 4's records as rows of a file of certificates: conversions, waivers, indices, plans."""

from collections.abc import Iterator
from typing import Any

from certificates.models import Certificate
from exchange.importing.carried_indices import index_row
from exchange.importing.conversions import conversion_row
from exchange.importing.efficiency_fields import AFTER, BEFORE
from exchange.importing.frozen_particulars import PARTS, without_present
from exchange.importing.plans import plan_row
from exchange.importing.record_columns import CONVERSION, INDEX, PLAN, VERIFIED_PART_I, WAIVER, Row
from exchange.importing.record_fields import PLANS
from exchange.importing.verifications import INDICES
from surveys.due.records import ShipRecords
from surveys.models import SeempVerification, TechnicalFile


def event_rows(records: ShipRecords) -> Iterator[Row]:
    for conversion, row in CONVERSION.rows(records.conversions):
        row |= without_present(conversion_row(conversion), BEFORE | AFTER, records.ship)
        yield row | {"kind": "conversion", "conversion_survey": conversion.survey_kind or "none"}
    for _waiver, row in WAIVER.rows(records.waivers):
        yield row | {"kind": "waiver"}


def verification_rows(records: ShipRecords) -> Iterator[dict[str, Any]]:
    files = list(travelling_files(records))
    for kind, index in INDICES.items():
        for file, row in INDEX.rows([file for file in files if file.index == index]):
            yield row | index_row(file, records) | {"kind": kind}
    verified = travelling_plans(records)
    for _plan, row in VERIFIED_PART_I.rows(verified):
        yield row | {"kind": "SEEMP I"}
    others = [plan for plan in records.seemp if plan not in verified]
    for kind, part in PLANS.items():
        for plan, row in PLAN.rows([plan for plan in others if plan.part == part]):
            yield row | plan_row(plan) | {"kind": kind}


def travelling_files(records: ShipRecords) -> Iterator[TechnicalFile]:
    """Yield the technical files that are exported: the verified ones, oldest first."""
    return (file for file in records.technical_files if file.verified_on)


def travelling_plans(records: ShipRecords) -> list[SeempVerification]:
    """List the verifications of SEEMP Part I, which has no confirmation to be exported for it."""
    return [plan for plan in records.seemp if plan.part == "I" and plan.verified_on]


def travelling_confirmations(records: ShipRecords) -> Iterator[Certificate]:
    return (certificate for certificate in records.certificates if certificate.kind in PARTS)
