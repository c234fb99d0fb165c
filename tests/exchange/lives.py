"""Ships that live through seeded, random events, each of them entered by its real service."""

from contextlib import suppress
from datetime import date, timedelta
from random import Random
from unittest.mock import patch

from certificates.documents import rendering
from certificates.documents.publishing import deferred
from certificates.models import Extension
from certificates.pdf import DocumentError
from regulations.certificates.table import TYPES
from regulations.dates import add_months
from regulations.reasons import Refusal
from ships import services
from ships.models import Company
from surveys.due.records import load_one
from surveys.models import Survey
from surveys.models.due import WINDOW_KINDS
from surveys.services import (
    attendance,
    booking,
    certification,
    completion,
    conversions,
    duties,
    findings,
    following,
    iee,
    printed_ranges,
    seemp,
    ship_events,
    stability,
    technical_files,
    visits,
    waivers,
)
from tests import fleet
from tests.efficiency import KAMSARMAX, design
from tests.exchange.loading import load
from tests.tankers import SOUND, TENDER

LAST_DAY = date(2026, 12, 20)
TEXTS = (
    *("Seal broken", "Seal broken", "N/A", "-", "=1+1", "'@quoted", "007", "1e5", "<r>x</r>"),
    *("Line one\r\n\r\n  line two;\tthree", "Two  spaces\u00a0and e\u0301", 'Said "no", twice'),
    *("See\n```\nIMO 9074729" + ", a" * 70, "_x000D_ \u200bПломба \x07"),
)
NEW = {"contract_date": date(2014, 3, 1), "delivery_date": date(2016, 3, 1)}
BUILDING = {"under_construction": True, "contract_date": date(2019, 3, 1), "delivery_date": None}
TANKER = {"ship_type": "tanker", "tanker_kind": "oil"}
HULLS = (
    KAMSARMAX,
    KAMSARMAX | NEW,
    KAMSARMAX | BUILDING,
    TANKER | BUILDING,
    TANKER | NEW,
    TANKER,
    {"ship_type": "other", "propulsion": "none"},
    {"gross_tonnage": 350, "deadweight": None, "imo": ""},
)
EDITS = {
    "name": ("RENAMED", "SEA  STAR", "=HYPERLINK(1)", "NA"),
    "call_sign": ("", "9HA77", "9ha 78"),
    "port_of_registry": ("", "Valletta", "N/A"),
    "gross_tonnage": (None, 390, 4200.125, 45_000),
    "deadweight": (None, 9_000, 81_200, 150_000.5),
    "ship_type": ("", "bulk_carrier", "tanker", "containership", "other"),
    "propulsion": ("diesel", "turbine", "none"),
    "contract_date": (None, date(1995, 1, 1), date(2008, 6, 1), date(2014, 3, 1)),
    "domestic_only": (False, False, True),
    "opted_in": (True, False),
}
EVENTS = []


def event(weight):
    def register(method):
        EVENTS.extend([method] * weight)
        return method

    return register


def build_fleet(seed, ships, steps):
    """Returns the days on which anything happened to each ship."""
    fleet.flag("MT"), fleet.flag("PA")
    with deferred():
        lives = [Life(Random(f"{seed}/{n}"), HULLS[n % len(HULLS)], n) for n in range(ships)]
        return [life.live(steps) for life in lives]


def build_whole_ships(seed, ships, steps):
    """Add sister ships that live through the events of their other certificates too."""
    company = Company.objects.create(name=f"Sisters {seed}")
    following.follow_kinds(["LOAD_LINE", "SMC", "NLS"], **fleet.at(LAST_DAY))
    with deferred():
        lives = [WholeLife(Random(f"{seed}/whole/{n}"), company, n) for n in range(ships)]
        return [life.live(steps) for life in lives]


def build_rare_cases():
    """Add ships with the duties that random events seldom leave open, and return their days."""
    today, when = date(2026, 6, 1), fleet.at("2026-06-01")
    ships = [fleet.make_ship(today, **KAMSARMAX | NEW) for _ in range(4)]
    ships.append(fleet.make_ship(today))
    term = {"issued_on": date(2023, 3, 1), "expires_on": date(2028, 2, 28)}
    rebuilt = {"description": "New hull", "newly_built": True, "decision": "Letter 7"}
    with deferred():
        certification.record_certificate(ships[0], **when, number="R-1", **term)
        conversions.record_conversion(ships[1], **when, started_on=today, **rebuilt)
        conversions.record_conversion(ships[4], **when, started_on=today, description="An engine")
        waivers.record_waiver(ships[2], **when, granted_on=date(2016, 1, 1), reason="Ordered early")
        fleet.certify(ships[3], today, on_behalf_of="Malta")
    return [[today]] * len(ships)


class Life:
    def __init__(self, random, hull, number):
        self.random, self.pick = random, random.choice
        self.today = date(2019, 6, 1) + timedelta(random.randrange(1200))
        self.ship = fleet.make_ship(self.today, **hull, official_number=f"N-{number}")

    def live(self, steps):
        days, stride = {self.today}, 4 * (LAST_DAY - self.today).days // steps
        events = self.events()
        for _ in range(steps):
            # Half of the events share a day, when only their order tells them apart.
            if self.chance(0.5):
                self.today = min(LAST_DAY, self.today + timedelta(self.random.randrange(stride)))
            days.add(self.today)
            self.attempt(self.pick(events), self)
        return sorted(days)

    def events(self):
        # Each ship has her habits, so that rare events also come in numbers.
        return EVENTS + self.random.sample(EVENTS, 6) * 10

    def attempt(self, act, *args):
        self.ship.refresh_from_db()
        with suppress(Refusal):
            act(*args)

    def do(self, service, record, **arguments):
        return service(record, **fleet.at(self.today), **arguments)

    def because(self, service, records, **arguments):
        return self.do(service, self.one(records), reason=self.text(), **arguments)

    def one(self, records):
        if not (records := sorted(records, key=lambda record: record.pk)):
            raise Refusal("She has none.")
        return records[-1] if self.chance(0.6) else self.pick(records)

    def chance(self, share):
        return self.random.random() < share

    def text(self):
        return self.pick(TEXTS)

    def label(self):
        return self.text()[:40]

    def lately(self):
        return self.today - timedelta(self.pick([0, 0, 0, 1, 20, 200]))

    def soon(self):
        return self.today + timedelta(self.pick([0, 10, 90]))

    def surveys(self, *states):
        return self.ship.surveys.filter(state__in=states)

    def certificates(self, **which):
        return self.ship.certificates.exclude(state="void").filter(**which)

    def survey_kind(self):
        due = [item.kind for item in fleet.status(self.ship, self.today).due]
        wanted = [kind for kind in due if kind in Survey.Kind.values]
        kind = self.pick(wanted if wanted and self.chance(0.7) else Survey.Kind.values)
        return self.pick(["annual", "intermediate"]) if "_or_" in kind else str(kind)

    def anniversary(self, kind, day):
        early = kind in Survey.PERIODIC and self.chance(0.3)
        return {"new_anniversary": add_months(day, 2)} if early else {}

    # Surveys

    @event(3)
    def request(self):
        note = self.pick(["", " ", self.text()])
        self.do(booking.request_survey, self.ship, kind=self.survey_kind(), note=note)

    @event(3)
    def book(self):
        self.do(booking.book_survey, self.ship, kind=self.survey_kind(), scheduled_for=self.soon())

    @event(1)
    def rebook(self):
        survey = self.one(self.surveys(*Survey.UNFINISHED))
        self.do(booking.schedule_survey, survey, scheduled_for=self.soon(), place=self.label())

    @event(3)
    def start(self):
        survey = self.one(self.surveys("scheduled"))
        self.do(attendance.start_survey, survey, started_on=self.lately())

    @event(2)
    def cancel(self):
        self.because(booking.cancel_survey, self.surveys(*Survey.UNFINISHED))

    @event(2)
    def fail(self):
        self.because(attendance.fail_survey, self.surveys("in_progress"))

    @event(12)
    def hold(self, kind=None):
        kind = kind or self.survey_kind()
        survey = booking.rival_of(self.ship, kind) or self.do(
            booking.request_survey, self.ship, kind=kind
        )
        self.do(booking.schedule_survey, survey, scheduled_for=self.today)
        fleet.examine(survey, self.today)
        if kind in Survey.EFFICIENCY:
            for index in ("eedi", "eexi"):
                self.attempt(self.verify_index, index, self.today, 0.4)
            self.attempt(self.verify_plan, "I", self.today)
        if self.chance(0.7):
            for finding in self.ship.findings.filter(severity="major", closed_on=None):
                self.because(findings.close_finding, [finding])
        if self.chance(0.2):
            self.attempt(self.find)
        self.complete(survey)
        if self.chance(0.8):
            (self.issue_iee if kind in Survey.EFFICIENCY else self.issue_iapp)()

    @event(7)
    def hold_for_the_iee(self):
        last = self.ship.conversions.filter(voided_on=None).last()
        self.hold((last and last.survey_kind) or "iee_initial")

    @event(2)
    def complete(self, survey=None):
        survey = survey or fleet.examine(self.one(self.surveys("in_progress")), self.today)
        day = self.lately() if self.chance(0.4) else self.today
        for more in ({}, {"revalidation_reason": self.text()}, self.anniversary(survey.kind, day)):
            with suppress(Refusal):
                return self.do(completion.complete_survey, survey, completed_on=day, **more)

    @event(4)
    def record_survey(self):
        kind, day = self.pick([self.survey_kind(), "annual_or_intermediate"]), self.lately()
        more = self.anniversary(kind, day) | {"revalidation_reason": self.text()}
        self.do(completion.record_survey, self.ship, kind=kind, completed_on=day, **more)

    @event(5)
    def wait_for_a_window(self):
        due = fleet.status(self.ship, self.today).due
        opens = [item.opens for item in due if item.kind in WINDOW_KINDS]
        self.today = min(LAST_DAY, max([self.today, *opens[:1]]))
        self.hold()

    @event(2)
    def void_survey(self):
        self.because(completion.void_survey, self.surveys("completed", "failed"))

    @event(2)
    def incident(self):
        facts = {"kind": "defect", "occurred_on": self.lately(), "description": self.text()}
        place = self.pick([{}, {"latitude": 0.0, "longitude": -4.125}])
        self.do(ship_events.report_incident, self.ship, **facts, **place)

    # Findings and tasks

    @event(4)
    def find(self):
        severity, survey = self.pick(["minor", "major"]), self.one(self.surveys("in_progress"))
        facts = {"regulation": "14", "description": self.text(), "due_on": self.soon()}
        for _ in range(self.pick([1, 1, 2])):
            self.do(findings.raise_finding, survey, severity=severity, **facts)

    @event(7)
    def follow_up(self):
        service, more = self.pick(
            [(findings.close_finding, {})] * 4
            + [(findings.report_rectified, {}), (findings.reopen_finding, {})]
            + [(findings.void_finding, {}), (findings.postpone_finding, {"due_on": self.soon()})]
            + [(findings.declare_not_corrected, {"port_state": "Spain"})]
        )
        self.because(service, self.ship.findings.filter(closed_on=None), **more)

    @event(2)
    def tick_off(self):
        self.do(duties.finish_task, self.one(self.ship.tasks.all()), note=self.text())

    @event(1)
    def fail_to_print(self):
        with patch.object(rendering, "write_file", side_effect=DocumentError("The disk is full.")):
            rendering.make(self.one(self.ship.documents.all()).pk, today=self.today)

    # Certificates

    @event(2)
    def issue_iapp(self):
        survey = self.one(self.surveys("completed").filter(kind__in=Survey.FULL))
        day = self.pick([self.today, self.lately()])
        expires_on = self.pick([None, None, add_months(self.today, 5), add_months(self.today, 30)])
        more = self.pick([{}, {}, {"on_behalf_of": "Malta"}, {"term": "conditional"}])
        self.do(certification.issue_iapp, survey, expires_on=expires_on, issued_on=day, **more)

    @event(2)
    def carry_the_term_on(self):
        self.attempt(self.change_flag)
        kind = self.pick(["initial", "additional"])
        survey = fleet.hold_survey(self.ship, kind, self.today)
        expires_on = self.pick([None, None, add_months(self.today, 5)])
        self.do(certification.issue_iapp, survey, carry_on=True, expires_on=expires_on)

    @event(2)
    def issue_in_mid_term(self):
        short = {"term": "conditional", "expires_on": add_months(self.today, 3)}
        standing = self.certificates(kind="IAPP", state="issued")
        self.because(
            certification.reissue_certificate, standing, **self.pick([short, {"term": "full"}])
        )

    @event(3)
    def issue_iee(self):
        day, asker = self.pick([self.today, self.lately()]), "Malta" * (self.ship.flag_id == "MT")
        self.do(iee.issue_iee, self.ship, issued_on=day, on_behalf_of=asker)

    @event(3)
    def record_certificate(self):
        issued_on = self.today - timedelta(self.pick([0, 30, 500, 1500]))
        certificate = {"number": self.pick(["A-1", "a-1", self.label()]), "issued_on": issued_on}
        if self.chance(0.3):
            return self.do(certification.record_certificate, self.ship, kind="IEE", **certificate)
        months = self.pick([5, 40, 59, 59])
        certificate |= {"expires_on": add_months(issued_on, months), "short_term": months == 5}
        self.do(
            certification.record_certificate,
            self.ship,
            complete_history=self.chance(0.3),
            **certificate,
        )

    @event(1)
    def import_a_reissue(self):
        old, number = self.one(self.certificates(kind="IAPP")), self.ship.official_number
        row = f"{number},R-{self.pick('12')},{self.lately()},{old.expires_on}"
        load("certificates", f"official_number,number,issued,expiry\n{row}", today=self.today)

    @event(3)
    def reissue(self):
        self.because(certification.reissue_certificate, self.certificates(state="issued"))

    @event(4)
    def extend(self):
        certificate = self.one(self.certificates(kind="IAPP", state="issued"))
        paragraph = self.pick(["9.3", "9.4", "9.5", "9.6"])
        until = self.pick([None, certificate.in_law().last_day(date.max) + timedelta(9)])
        terms = {"paragraph": paragraph, "until": until, "port": self.label()}
        self.because(certification.extend_certificate, [certificate], **terms)

    @event(1)
    def void_extension(self):
        self.because(
            certification.void_extension, Extension.objects.filter(certificate__ship=self.ship)
        )

    @event(1)
    def confirm_miss(self):
        self.because(certification.confirm_miss, self.certificates(kind="IAPP"))

    @event(1)
    def withdraw_certificate(self):
        certificates = self.certificates(kind="IAPP")
        self.because(certification.withdraw_certificate, certificates, port_state=self.label())

    @event(1)
    def end_iee(self):
        self.because(
            iee.end_for_unapproved_changes, self.certificates(kind="IEE"), on=self.lately()
        )

    @event(2)
    def void_certificate(self):
        self.because(certification.void_certificate, self.certificates())

    # Chapter 4

    @event(4)
    def verify_index(self, index=None, day=None, share=None):
        value = (share or self.pick([0.8, 1, 1.5])) * 3.3
        entered = {"entered_attained": {"value": value, "source": "Class", "total_mcr": 30_000}}
        file = self.do(
            technical_files.enter_technical_file,
            self.ship,
            index=index or self.pick(["eedi", "eexi"]),
            number=self.label(),
            design=entered if share or self.chance(0.6) else design(),
        )
        if share or self.chance(0.8):
            verified = {"verified_on": day or self.lately(), "verified_by": self.pick(["", "N/A"])}
            self.do(technical_files.verify_technical_file, file, **verified)

    @event(1)
    def void_index(self):
        self.because(technical_files.void_technical_file, self.ship.technical_files.all())

    @event(5)
    def verify_plan(self, part=None, day=None):
        plan = {"part": part or self.pick(["I", "II", "III"]), "revision": self.label()}
        others = self.pick([{}, {"verified_by": "Class", "confirmation_number": "C-1"}])
        day = day or self.lately()
        plan["covers_2025_revision"] = plan["part"] == "II" and day.year == 2025 and day.day > 15
        self.do(seemp.verify_seemp, self.ship, verified_on=day, **plan, **others)

    @event(2)
    def hand_in_plan(self):
        part = self.pick(["I", "II", "III"])
        self.do(seemp.submit_seemp, self.ship, part=part, revision=self.label())

    @event(2)
    def find_plan_deficient(self):
        self.because(seemp.find_seemp_deficient, [self.ship], part=self.pick(["I", "II", "III"]))

    @event(1)
    def void_plan(self):
        self.because(seemp.void_seemp_verification, self.ship.seemp_verifications.all())

    @event(3)
    def convert(self):
        name = self.pick(["deadweight", "deadweight", "gross_tonnage", "ship_type", "propulsion"])
        self.do(
            conversions.record_conversion,
            self.ship,
            description=self.text(),
            started_on=self.lately(),
            contract_date=self.pick([None, date(2016, 5, 1)]),
            newly_built=self.chance(0.3),
            survey_needed=self.chance(0.8),
            part_ii_unaffected=self.today.day > 15,
            decision=self.text(),
            **{name: self.pick(EDITS[name])},
        )

    @event(1)
    def void_conversion(self):
        self.because(conversions.void_conversion, self.ship.conversions.all())

    @event(2)
    def waive(self):
        if self.ship.waivers.filter(ended_on=None).exists():
            return self.because(waivers.withdraw_waiver, self.ship.waivers.all())
        self.because(waivers.record_waiver, [self.ship], granted_on=self.lately())

    # The ship herself

    @event(2)
    def check_stability(self):
        if self.chance(0.3):
            return self.because(stability.void_stability, self.ship.stability_checks.all())
        loading = self.pick([SOUND, TENDER])
        self.do(stability.record_stability, self.ship, loading=loading, reference=self.label())

    @event(4)
    def edit(self):
        name = self.pick(list(EDITS))
        self.do(services.update_particulars, self.ship, **{name: self.pick(EDITS[name])})

    @event(3)
    def change_service(self):
        if self.ship.state == "under_construction":
            return self.do(ship_events.enter_service, self.ship, delivered_on=self.lately())
        self.do(self.pick([ship_events.lay_up, ship_events.reactivate]), self.ship)

    @event(1)
    def change_flag(self):
        other = fleet.flag("PA" if self.ship.flag_id == "MT" else "MT")
        self.do(ship_events.change_flag, self.ship, flag=other, on=self.lately())

    @event(1)
    def exempt(self):
        term = {"granted_on": self.lately(), "until": add_months(self.today, 20)}
        self.because(services.exempt_barge, [self.ship], **term)

    @event(1)
    def scrap(self):
        if self.today.year >= 2025:
            self.because(ship_events.withdraw_from_service, [self.ship], on=self.lately())


class WholeLife(Life):
    KINDS = (
        *("LOAD_LINE", "SAFCON", "CARGO_SAFETY", "CLASS", "DOC", "SMC"),
        *("SANITATION", "TONNAGE", "EIAPP", "OTHER", "OTHER", "OTHER"),
    )

    def __init__(self, random, company, number):
        super().__init__(random, {"company": company}, f"W{number}")
        for kind in ("CARGO_SAFETY", "CLASS", "DOC"):
            self.attempt(self.record_other, kind)

    def events(self):
        often = [WholeLife.record_other, WholeLife.survey_other, WholeLife.visit]
        seldom = [WholeLife.end_other, WholeLife.extend_other, WholeLife.void_other]
        seldom += [WholeLife.condition, WholeLife.mark, WholeLife.printed_range, Life.change_flag]
        return often * 4 + seldom

    def others(self):
        return load_one(self.ship).other_certificates

    def record_other(self, kind=""):
        type = TYPES[kind or self.pick(self.KINDS)]
        issued_on, row = self.lately(), {"number": self.pick(["", "1", self.label()])}
        if type.kind == "OTHER" and self.chance(0.3):
            row["period_months"] = 6
        elif type.expiry != "never":
            row["expires_on"] = add_months(issued_on, type.months or 12) - timedelta(1)
        alike = [each for each in self.others() if each.kind == type.kind]
        if type.several:
            row |= {"title": self.pick(["Life raft", "IAPP", self.label()])}
            row |= {"replaces": self.pick([None, *alike])}
        row |= {"kind": type.kind, "issued_on": issued_on, "complete_history": self.chance(0.5)}
        self.do(certification.record_certificate, self.ship, **row)

    def survey_other(self):
        type = self.one([each for each in self.others() if each.type.is_surveyed]).type
        row = {"certificate_kind": type.kind, "kind": self.pick(type.survey_kinds)}
        row |= {"track": self.pick(["", *type.track_names]), "revalidation_reason": self.text()}
        self.do(completion.record_survey, self.ship, completed_on=self.lately(), **row)

    def visit(self):
        days = {"first_day": self.today, "last_day": self.today + timedelta(2)}
        details = {"society": self.pick(["", "Class"]), "docks": self.chance(0.5), "place": "Oslo"}
        if self.chance(0.2):
            return self.because(visits.cancel_visit, self.ship.visits.all())
        self.do(visits.book_visit, self.ship, **days, **details)

    def end_other(self):
        ground = self.pick(["not_needed", "no_corrective_action", "unapproved_changes"])
        self.because(certification.end_certificate, self.others(), on=self.today, ground=ground)

    def extend_other(self):
        paragraph = self.pick(["9.5", "9.6"])
        self.because(certification.extend_certificate, self.others(), paragraph=paragraph, port="A")

    def void_other(self):
        self.because(certification.void_certificate, self.others())

    def condition(self):
        row = {"description": self.text(), "severity": self.pick(["condition", "memorandum"])}
        self.do(findings.record_condition, self.ship, due_on=add_months(self.today, 3), **row)

    def mark(self):
        kind, needed = self.pick(["NLS", "SMC"]), self.chance(0.5)
        self.because(following.mark_needed, [self.ship], kind=kind, needed=needed)

    def printed_range(self):
        windows = printed_ranges.windows_of(load_one(self.ship), self.today)
        if windows:
            closes = windows[key := self.pick(sorted(windows))].closes - timedelta(1)
            self.do(printed_ranges.enter_printed_range, self.ship, item=key, closes=closes)
