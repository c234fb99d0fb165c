from io import StringIO

import pytest
from django.core.management import call_command

from regulations.reasons import Refusal
from reminders.models import Mail, Watch
from tests import fleet
from tests.fleet import day
from tests.reminders.office import CONTACT, ship_of


@pytest.fixture
def remind(db, set_today):
    set_today(day("2023-05-16"))

    def run(*args):
        out, err = StringIO(), StringIO()
        call_command("remind", *args, stdout=out, stderr=err)
        return out.getvalue(), err.getvalue()

    return run


def test_it_sweeps_and_sends_once(remind, smtp):
    ship_of()
    assert remind() == (
        "Queued 1 reminder in 1 digest.\nSent 1, failed 0, waiting in the outbox 0.\n",
        "",
    )
    assert "Queued 0 reminders" in remind()[0] and len(smtp.messages) == 1


def test_with_no_mail_server_it_says_that_nothing_was_sent(remind):
    ship_of()
    out, err = remind()
    assert "Sent 0, failed 0, waiting in the outbox 1" in out and "EMAIL_URL" in err


def test_it_fails_while_the_server_is_down_and_sends_as_soon_as_it_is_back(remind, smtp):
    ship_of()
    smtp.stop()
    with pytest.raises(Refusal, match="Connection refused"):
        remind()
    smtp.start()
    assert "Sent 1" in remind()[0]


def test_it_names_an_address_that_was_refused(remind, smtp):
    ship_of()
    smtp.refuse_recipient[CONTACT] = "550 No such user"
    assert remind()[1] == f"Not sent to {CONTACT}: 550 No such user\n"


def test_a_dry_run_changes_nothing_and_leaves_out_what_has_been_told(remind, smtp):
    ship_of(imo="9074729")
    watches = list(Watch.objects.values())
    line = "TEST SHIP | IMO 9074729 | Annual survey | Window 15 Dec 2022 to 15 Jun 2023"
    assert f"To {CONTACT}\n  {line} | 30 days left\n" in remind("--dry-run")[0]
    assert not Mail.objects.exists() and list(Watch.objects.values()) == watches
    remind()
    assert "would queue 0 reminders" in remind("--dry-run", "--on", "2023-05-31")[0]
    assert f"{line} | 5 days overdue" in remind("--dry-run", "--on", "20 Jun 2023")[0]
    assert len(smtp.messages) == 1


def test_a_dry_run_on_a_past_day_counts_only_what_had_happened(remind):
    fleet.hold_survey(ship_of(), "annual", "2023-03-01")
    assert "Annual survey" in remind("--dry-run", "--on", "2022-12-15")[0]
    assert "would queue 0" in remind("--dry-run", "--on", "2023-03-02")[0]


@pytest.mark.once
def test_the_real_command_works_in_an_empty_home_and_refuses_to_send_for_another_day(
    sextant, migrated
):
    assert "Queued 0 reminders" in sextant("remind").stdout
    refused = sextant("remind", "--on", "2030-01-01", check=False)
    assert refused.returncode == 1 and "--on needs --dry-run" in refused.stderr
