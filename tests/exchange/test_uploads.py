from datetime import timedelta

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from exchange.models import Upload
from exchange.tasks import run_imports
from exchange.uploads import running
from ships.models import HistoryEntry, Ship
from ships.roles import Role
from tests.browsing import sign_in
from tests.exchange import cycles
from tests.exchange.copying import exported, undone
from tests.fleet import day, make_ship, make_user
from tests.running import start

MESSY = "Hull;Vessel;Delivered\n9074729;<b>ALPHA</b>;03/04/2011\n9074728;MISTYPED;01/02/2011\n"


@pytest.fixture
def office(db, client):
    client.force_login(make_user(Role.ADMINISTRATOR, username="anna"))
    return client


def upload(client, text, kind="ships"):
    file = SimpleUploadedFile("fleet.csv", text.encode())
    client.post(reverse("import"), {"kind": kind, "file": file})
    run_imports()
    return Upload.objects.first()


def answer(client, found, action, *, work=True, **changes):
    """Send the page's form back as a browser would, with `changes`."""
    form = client.get(found.get_absolute_url()).context["form"]
    data = {field.name: field.value() or "" for field in form}
    client.post(found.get_absolute_url(), data | {"run": found.run, "action": action} | changes)
    if work:
        run_imports()
    found.refresh_from_db()
    return client.get(found.get_absolute_url()).content.decode()


def test_a_file_is_previewed_and_saved_only_once_confirmed(office):
    make_ship(imo="3000013", name="OLD NAME")
    found = upload(office, cycles.SHIPS)
    page = office.get(found.get_absolute_url()).content.decode()
    assert "<del>OLD NAME</del> → REISSUED MID CYCLE" in page
    assert (found.outcome["counts"]["new"], Ship.objects.count()) == (7, 1)
    assert "The file was imported." in answer(office, found, "import")
    assert Ship.objects.count() == 8
    entry = HistoryEntry.objects.first()
    assert (entry.actor_name, entry.reason) == ("anna", "Imported from fleet.csv")


def test_the_mapping_and_the_order_of_dates_are_asked_for_and_refused_rows_handed_back(office):
    found = upload(office, MESSY)
    assert found.failed_option == "column"
    assert "could be 4 March 2011 or 3 April 2011" in answer(office, found, "check", column_1="imo")
    page = answer(office, found, "check", date_order="dmy")
    assert "&lt;b&gt;ALPHA" in page and "<b>ALPHA" not in page
    answer(office, found, "import")
    assert not Ship.objects.exists()
    answer(office, found, "skip")
    assert Ship.objects.get().delivery_date == day("2011-04-03")
    refused = office.get(reverse("upload-refused", args=[found.pk])).getvalue().decode("utf-8-sig")
    assert refused.startswith("refused_because,imo,Vessel,Delivered")
    assert refused.endswith("9074728,MISTYPED,2011-02-01\r\n")


def test_the_many_columns_of_an_export_are_folded_away_and_still_read(office):
    with undone():
        make_ship(name="EXPORTED")
        text = exported("ships").decode().replace("imo,", "IMO No.,", 1)
    found = upload(office, text)
    shown, folded = office.get(found.get_absolute_url()).text.split("have Sextant's own headings")
    assert ('name="column_1"' in shown, 'name="column_2"' in folded) == (True, True)
    answer(office, found, "import")
    assert Ship.objects.get().name == "EXPORTED"


def test_a_correction_made_beside_the_confirmation_gives_a_new_preview(office):
    found = upload(office, cycles.SHIPS)
    assert "here is a new preview" in answer(office, found, "import", column_3="")
    assert not Ship.objects.exists()
    answer(office, found, "import")
    assert Ship.objects.filter(flag=None).count() == 8


def test_one_column_cannot_be_read_twice(office):
    found = upload(office, cycles.SHIPS)
    data = {"run": found.run, "column_1": "imo", "column_2": "imo"}
    assert "Two columns are read as" in office.post(found.get_absolute_url(), data).content.decode()


def test_a_confirmation_from_an_old_page_saves_nothing(office):
    found = upload(office, cycles.SHIPS)
    assert "has moved on" in answer(office, found, "import", run=found.run - 1)
    assert not Ship.objects.exists()


def test_a_run_whose_worker_died_is_reported_and_cannot_commit_afterwards(office):
    found = upload(office, cycles.SHIPS)
    answer(office, found, "import", work=False)
    Upload.objects.update(state="running", started_at=timezone.now() - timedelta(minutes=5))
    found.refresh_from_db()
    run_imports()
    assert "was interrupted" in office.get(found.get_absolute_url()).content.decode()
    running._run(found)
    assert not Ship.objects.exists()


def test_old_uploads_are_forgotten_with_their_files(office, settings):
    found = upload(office, "imo,name\n9074728,A")
    answer(office, found, "check")
    assert len(list((settings.MEDIA_ROOT / "imports").iterdir())) == 3
    Upload.objects.update(uploaded_at=timezone.now() - timedelta(days=31))
    run_imports()
    assert (Upload.objects.count(), list((settings.MEDIA_ROOT / "imports").iterdir())) == (0, [])


def test_only_an_administrator_reaches_imports_and_exports(office):
    found = upload(office, cycles.SHIPS)
    urls = [
        reverse("import"),
        found.get_absolute_url(),
        reverse("upload-progress", args=[found.pk]),
    ]
    urls += [reverse("export", args=["all"]), reverse("import-template", args=["surveys"])]
    assert {office.get(url).status_code for url in urls} == {200}
    office.force_login(make_user(Role.COORDINATOR))
    assert {office.get(url).status_code for url in urls} == {403}


@pytest.mark.once
def test_a_new_user_imports_a_messy_file_with_the_real_server_and_worker(sextant, migrated, page):
    with start(sextant, "serve", "--port", "0") as server:
        sign_in(page, server.url, "admin", server.password)
        page.goto(f"{server.url}/import/")
        file = {"name": "fleet.csv", "mimeType": "text/csv", "buffer": MESSY.encode("utf-16")}
        page.get_by_label("File", exact=True).set_input_files(file)
        page.get_by_role("button", name="Upload and check").click()
        page.get_by_label("Read “Hull” as").select_option("imo")
        page.get_by_label("03/04/2027 means").select_option("dmy")
        page.get_by_role("button", name="Check again").click()
        confirm = page.get_by_role("button", name="Import 1 row and skip the refused")
        confirm.wait_for()
        assert Axe().run(page, context=".sx-page").response["violations"] == []
        confirm.click()
        expect(page.get_by_text("The file was imported")).to_be_visible(timeout=30000)
        page.goto("about:blank")
    assert "<b>ALPHA</b>" in sextant("status", "9074729").stdout
