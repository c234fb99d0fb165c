import gzip
import json
import sqlite3
from contextlib import closing

from tests import parts

RELEASE = parts.ROOT / "tests/upgrades/0.1.0"
# The release's last sweep is repeated for its own day, as if its mail had gone.
SWEEP_AGAIN = """
import json
from reminders.models import Mail, Pulse, Reminder
from reminders.sweep import sweep
from ships.models import User
from surveys.services.following import follow_kinds, followable_kinds

today = Pulse.current().swept_for
Mail.objects.update(state="sent")
before = Reminder.objects.live().count()
upgraded = sweep(today=today)
follow_kinds(followable_kinds(), actor=User.objects.get(username="admin"), today=today)
print(json.dumps([before, upgraded.reminders, sweep(today=today).reminders]))
"""


def test_no_reminder_of_the_release_is_sent_again_nor_after_following_every_type(sextant):
    sextant.home.mkdir(mode=0o700)
    with closing(sqlite3.connect(sextant.home / "sextant.sqlite3")) as database:
        database.executescript(gzip.decompress((RELEASE / "database.sql.gz").read_bytes()).decode())
    printed = sextant("shell", "--no-imports", "-c", f"exec({SWEEP_AGAIN!r}, {{}})").stdout
    assert json.loads(printed) == [45, 0, 0]
