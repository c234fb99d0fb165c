import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from ships.models import Company, Contact, HistoryEntry, Ship
from ships.roles import NotAllowed, Role
from tests.exchange import cycles
from tests.exchange.loading import errors, load, load_cycles
from tests.fleet import certified_ship, day, make_ship, make_user, next_imo

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    "text",
    [
        "IMO No.,Vessel Name,Flag State,Vessel Type,GT,DWT (t),Delivered\n"
        'IMO 9074729,ALPHA,Panama (PAN),VLCC,"160,000","300,000.0",15-Mar-10',
        "N° OMI;Nom du navire;Pavillon;Type de navire;Jauge brute;Port en lourd;Date de livraison\n"
        "9074729;ALPHA;Panama;Pétrolier de brut;160 000;300 000,0;15 mars 2010",
        "Número OMI;Nombre del buque;Bandera;Tipo de buque;Arqueo bruto;Peso muerto;Entrega\n"
        "9074729;ALPHA;Panamá;Petrolero de crudo;160.000;300.000,0;15/03/2010",
        "Номер ИМО;Название судна;Флаг;Тип судна;Валовая вместимость;Дедвейт, т;Дата постройки\n"
        "9074729.0;ALPHA;Панама;VLCC;160000;300000 т;15.03.2010",
    ],
)
def test_a_ship_is_read_from_a_file_in_each_language(text):
    report = load("ships", text)
    assert (report.ignored, report.warnings) == ([], [])
    names = ("imo", "name", "flag", "ship_type", "tanker_kind", "gross_tonnage", "deadweight")
    assert Ship.objects.values_list(*names, "delivery_date").get() == (
        *("9074729", "ALPHA", "PA", "tanker", "crude_oil", 160000, 300000),
        day("2010-03-15"),
    )


def test_a_new_ship_has_her_history_her_standing_and_what_is_due():
    load("ships", cycles.SHIPS)
    ship = Ship.objects.get(imo="3000013")
    assert ship.history.get().changes["Flag"] == ["", "Malta"]
    assert (ship.folded_name, ship.standing.iapp) == ("reissued mid cycle", "none")
    assert ship.due.filter(kind="initial").exists()


def test_importing_the_files_twice_changes_nothing():
    load_cycles(complete_history=True)
    before = list(Ship.objects.order_by("pk").values()), HistoryEntry.objects.count()
    counts = [dict(report.counts) for report in load_cycles(complete_history=True)]
    assert counts == [{"unchanged": 8}, {"unchanged": 8}, {"unchanged": 18}]
    assert (list(Ship.objects.order_by("pk").values()), HistoryEntry.objects.count()) == before


def test_an_update_touches_only_the_cells_given():
    ship = make_ship(name="OLD NAME")
    report = load("ships", f"imo,name,deadweight,flag\n{ship.imo},NEW NAME,,Atlantis")
    revision = ship.revision
    ship.refresh_from_db()
    assert (ship.name, ship.deadweight, ship.flag_id) == ("NEW NAME", 56000, "MT")
    assert (ship.folded_name, ship.former_names.get().name) == ("new name", "OLD NAME")
    assert ship.history.first().changes == {"Name": ["OLD NAME", "NEW NAME"]}
    assert ship.history.first().revision == ship.revision == revision + 1
    assert report.counts == {"changed": 1}


def test_every_error_is_listed_and_nothing_is_saved():
    good = "".join(f"{next_imo()},GOOD,1000,\n" for _ in range(600))
    bad = "9074728,A,heavy,\n9074729,B,-5,\n3000013,C,1000,31 Feb 2010\n"
    bad += f"3000025,,,\n,E,,\n3000037,{'x' * 201},,"
    report = load("ships", f"imo,name,GT,delivery\n{good}{bad}")
    assert [(row - 601, column) for row, column, _ in errors(report)] == [
        *((1, "imo"), (1, "GT"), (2, "GT"), (3, "delivery")),
        *((4, "name"), (5, "imo"), (6, "name")),
    ]
    assert (report.saved, report.counts["refused"], Ship.objects.count()) == (False, 6, 0)


def test_an_error_found_after_the_first_batch_is_written_undoes_that_batch():
    good = "".join(f"{next_imo()},GOOD,1000,Line\n" for _ in range(600))
    report = load("ships", f"imo,name,GT,company\n{good}9074729,B,5000000,")
    assert errors(report) == [(602, "GT", "5000000")]
    assert not (Ship.objects.exists() or Company.objects.exists() or HistoryEntry.objects.exists())


def test_what_is_not_understood_is_reported_and_the_ship_is_kept():
    report = load(
        "ships",
        "imo,name,flag,type,delivery,EEDI,DWT,Colour\n9074729,A,Atlantis,Ark,2010,24044,0,red",
    )
    ship = Ship.objects.get()
    assert {w.value for w in report.warnings} == {"Atlantis", "Ark", "2010", "24044", "0"}
    assert (ship.flag, ship.ship_type, ship.declared_eedi, ship.deadweight) == (
        None,
        "",
        None,
        None,
    )
    assert (ship.delivery_date, ship.year_built, report.ignored) == (None, 2010, ["Colour"])


def test_na_is_namibia_but_n_a_is_nothing():
    load("ships", "imo,name,flag\n9074729,NONE,NA\n3000013,B,N/A")
    assert set(Ship.objects.values_list("name", "flag")) == {("NONE", "NA"), ("B", None)}


def test_exact_repeats_count_once_and_conflicting_ones_are_both_refused():
    text = "imo,name\n9074729,A\nIMO 9074729,A\n3000013,B\n3000013,C\nTotal,4"
    report = load("ships", text, skip_invalid=True)
    assert report.counts == {"new": 1, "repeated": 1, "refused": 2}
    assert errors(report) == [(4, "name", "B"), (5, "name", "C")]
    assert "row 5, which has “C”" in report.errors[0].cause
    assert report.notes == ["The totals in row 6 are left out."]


def test_a_company_and_its_contacts_are_made_once():
    text = (
        "imo,name,company,contact_email\n9074729,A,Nordic Line,Ops <OPS@line.example>\n"
        "3000013,B,NORDIC LINE,ops@line.example; dpa@line.example\n3000025,C,,x@line.example"
    )
    assert "has none" in load("ships", text).warnings[0].cause
    assert load("ships", text).counts == {"unchanged": 3}
    assert Company.objects.get().ships.count() == 2
    assert sorted(c.email for c in Contact.objects.all()) == [
        "dpa@line.example",
        "ops@line.example",
    ]


def test_a_ship_without_an_imo_number_is_known_by_her_other_identifiers():
    load(
        "ships",
        "imo,name,official number,call sign,flag\n9074729,BIG,,UCVP,RU\n"
        ",SMALL,,UCVP,RU\n,ONE,77,,PA\n,OTHER,77,,MT",
    )
    assert Ship.objects.count() == 4
    report = load(
        "ships", "imo,name,official number,call sign,GT\n,SMALL,,UCVP,450\n3000013,ONE,77,,"
    )
    assert report.counts == {"changed": 2}
    assert Ship.objects.get(gross_tonnage=450).name == "SMALL"
    assert Ship.objects.get(imo="3000013").flag_id == "PA"


def test_an_import_is_no_way_round_a_change_of_flag_or_a_lay_up():
    flagged, idle = certified_ship(), certified_ship()
    report = load("ships", f"imo,flag,service\n{flagged.imo},PA,\n{idle.imo},,laid_up")
    assert "Regulation 9.9.3" in report.errors[0].cause
    assert "only by an event" in report.errors[1].cause


def test_only_an_administrator_imports():
    with pytest.raises(NotAllowed):
        load("ships", cycles.SHIPS, actor=make_user(Role.COORDINATOR))


def test_queries_do_not_grow_with_the_rows_of_a_batch():
    def queries(count):
        with CaptureQueriesContext(connection) as captured:
            load("ships", "imo,name\n" + "".join(f"{next_imo()},A\n" for _ in range(count)))
        return len(captured)

    assert queries(2) == queries(20)
