"""A ship's IAPP certificates in memory, while recorded surveys are written on them."""

from collections.abc import Iterable
from dataclasses import dataclass

from certificates.models import Certificate, Endorsement
from regulations.iapp import record as law
from regulations.iapp.cycle import endorse
from regulations.iapp.takeover import bearing
from surveys.models import Survey


@dataclass(eq=False)
class Paper:
    record: Certificate
    # With what this import has added so far.
    in_law: law.Certificate


def papers_showing(papers: list[Paper], survey: Survey) -> list[Paper]:
    assert survey.completed_on
    found = bearing([paper.in_law for paper in papers], survey.completed_on)
    return [paper for in_law in found for paper in papers if paper.in_law is in_law]


def endorse_all(papers: Iterable[Paper], survey: Survey, **fields: object) -> list[Endorsement]:
    """Write the survey on each paper, or on none if the law refuses it on one."""
    assert survey.completed_on
    made = {
        paper: Endorsement(
            certificate=paper.record,
            kind=survey.kind,
            completed_on=survey.completed_on,
            place=survey.place,
            recorded=True,
            **fields,
        )
        for paper in papers
    }
    endorsed = {paper: endorse(paper.in_law, entry.in_law()) for paper, entry in made.items()}
    for paper, in_law in endorsed.items():
        paper.in_law = in_law
    return list(made.values())
