import pkgutil
import re

import pytest
from django.conf import settings

from scripts import certificate_tables, diagrams
from tests.parts import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PACKAGES = sorted(path.parent.name for path in ROOT.glob("*/__init__.py"))
FOLDERS = {*PACKAGES, "deploy", "docs", "scripts", ".ci"}
FILE_ENDINGS = (".csv", ".json", ".py", ".toml", ".xlsx")
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.M | re.S)


def links(page):
    for target in re.findall(r"\]\((?!https?:)([^)]+)\)", prose(page)):
        path, _, anchor = target.partition("#")
        yield (page.parent / path).resolve() if path else page, anchor


def anchors(page):
    headings = re.findall(r"^#+ (.+)", prose(page), flags=re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def code_words(page):
    return {word for span in re.findall(r"`([^`]+)`", prose(page)) for word in span.split()}


def is_defined(name):
    """A module that has moved does not count, though `released` still imports it."""
    try:
        found = pkgutil.resolve_name(name)
    except (ImportError, AttributeError):
        return False
    module = ROOT.joinpath(*name.split("."))
    if not hasattr(found, "__file__"):
        module = module.parent
    return module.is_dir() or module.with_suffix(".py").exists()


def test_the_state_diagrams_are_those_of_the_code():
    assert (ROOT / "docs/state-machines.md").read_text() == diagrams.document()


def test_the_tables_of_certificates_are_those_of_the_code():
    assert certificate_tables.PAGE.read_text() == certificate_tables.document()


@each_page
def test_every_link_and_picture_leads_to_a_file_and_its_heading(page):
    broken = [
        (path.name, anchor)
        for path, anchor in links(page)
        if not path.exists() or (anchor and anchor not in anchors(path))
    ]
    assert broken == []


def test_the_readme_lists_every_page_and_every_picture_is_shown():
    assert set(PAGES[1:]) - {path for path, _ in links(PAGES[0])} == set()
    shown = {path for page in PAGES for path, _ in links(page)}
    assert set((ROOT / "docs/images").iterdir()) - shown == set()


@each_page
def test_every_file_that_a_page_names_exists(page):
    paths = [word for word in code_words(page) if "/" in word and word.split("/")[0] in FOLDERS]
    assert [path for path in paths if not (ROOT / path).exists()] == []


@each_page
def test_every_python_name_that_a_page_gives_exists(page):
    dotted = re.compile(rf"({'|'.join(PACKAGES)})(\.\w+)+")
    names = [w for w in code_words(page) if dotted.fullmatch(w) and not w.endswith(FILE_ENDINGS)]
    assert [name for name in names if not is_defined(name)] == []


def test_the_architecture_gives_the_steps_after_a_change_in_their_order():
    text = (ROOT / "docs/architecture.md").read_text()
    assert re.findall(r"^ +\| `([\w.]+)` \|", text, flags=re.M) == settings.AFTER_CHANGE
