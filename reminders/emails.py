"""A whole mail, in HTML and in plain text."""

from dataclasses import dataclass, field
from datetime import date

from django.template.loader import render_to_string
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from regulations.dates import spell
from reminders.urgency import Group
from reminders.wording import COLOURS, Line, items_in, wrap

# In ships and last days: what a ship must do by one day is never cut in two.
LONGEST_DIGEST = 50
HEADINGS = {
    Group.OVERDUE: gettext_lazy("Overdue"),
    Group.URGENT: gettext_lazy("Closing within 14 days"),
    Group.OVERDUE_VERIFICATION: gettext_lazy("Overdue verifications"),
    Group.LATER: gettext_lazy("Coming up"),
    Group.UNDATED: gettext_lazy("Outstanding, with no last day"),
}


@dataclass(frozen=True)
class Email:
    """The content of a mail, from which its text and HTML are made."""

    office: str
    subject: str
    heading: str
    introduction: str
    lines: list[Line] = field(default_factory=list)
    # Each is a label, a number and a link.
    figures: list[tuple[str, int, str]] = field(default_factory=list)
    # How many lines were cut; the button leads to them.
    more: int = 0
    button: str = ""
    link: str = ""
    footer: str = ""

    @property
    def groups(self) -> list[tuple[str, str, list[Line]]]:
        return [
            (str(heading), COLOURS[group], lines)
            for group, heading in HEADINGS.items()
            if (lines := [line for line in self.lines if line.group == group])
        ]

    @property
    def rest(self) -> str:
        if not self.more:
            return ""
        text = ngettext(
            "And %s more item, less urgent.", "And %s more items, less urgent.", self.more
        )
        return text % f"{self.more:,}"

    @property
    def text(self) -> str:
        parts = [f"{self.office}\n{self.heading}", wrap(self.introduction)]
        parts.append("\n".join(f"{label}: {count:,}" for label, count, _link in self.figures))
        for heading, _colour, lines in self.groups:
            parts += [f"{heading}\n{'-' * len(heading)}", *(line.text for line in lines)]
        parts += [self.rest, self.link and f"{self.button}:\n{self.link}", wrap(self.footer)]
        return "\n\n".join(filter(None, parts)) + "\n"

    @property
    def html(self) -> str:
        """Render the inside of <body>, so that the outbox can show it in a page."""
        html = render_to_string("reminders/mail/email.html", {"email": self})
        return "\n".join(filter(None, map(str.strip, html.splitlines())))


def digest(
    office: str, today: date, lines: list[Line], *, total: int, overdue: int, link: str
) -> Email:
    """Compose a digest that shows `lines`, out of `total` items."""
    first = lines[0]
    what = Truncator(first.what).chars(100)
    subject = f"{Truncator(first.ship).chars(60)}{',' if ':' in what else ':'} {what}"
    more = max(0, total - items_in(lines))
    # A visit counts as one, however many certificates it is for.
    total -= sum(line.size - 1 for line in lines)
    overdue -= sum(line.size - 1 for line in lines if line.group == Group.OVERDUE)
    subject += f", {first.left}" if first.left else ""
    if others := max(0, total - 1 - len(first.verifications)):
        subject += " " + _("(and %s more)") % f"{others:,}"
    heading = ngettext("%s item needs attention", "%s items need attention", total) % f"{total:,}"
    if overdue:
        heading += ", " + _("%s overdue") % f"{overdue:,}"
    if first.size > 1 and not others:
        heading = first.what
    introduction = (
        _("MARPOL Annex VI surveys and certificates, as they stand on %s.")
        if all(line.annex_vi_only for line in lines)
        else _("Surveys and certificates, as they stand on %s.")
    )
    return Email(
        office=office,
        subject=subject,
        heading=heading,
        introduction=introduction % spell(today),
        lines=lines,
        more=more,
        button=_("See all and acknowledge") if others else _("See it and acknowledge"),
        link=link,
        footer=_(
            "Booking a survey inside its window, or acknowledging an item, stops its routine "
            "reminders. You are still told if it becomes overdue."
        ),
    )
