"""Follows docs/tutorial.md in Chromium, in a scratch home, and saves the manual's pictures.

Controls are found by the words that the tutorial uses, so a failure here means that the tutorial
needs the same correction.
"""

import argparse
import os
import re
import sys
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import Locator, Page, expect, sync_playwright

from scripts import sample_fleet
from tests.parts import ROOT, chromium
from tests.running import Process

WIDTH, HEIGHT = 1280, 860
SHIP, CONTACT = "FIRST LIGHT", "fleet@tern.example"
# Time for a busy machine; nothing waits this long unless it fails.
TIMEOUT_MS = 90_000


class Tutorial:
    def __init__(self, page: Page) -> None:
        self.page = page
        self.pictures: dict[str, bytes] = {}

    def follow(self, url: str, password: str, files: tuple[Path, Path]) -> None:
        self.sign_in(url, password)
        self.name_the_office()
        self.give_an_address()
        self.import_files(*files)
        self.see_what_is_due()
        self.read_the_reminder()
        self.book_the_survey()
        self.complete_the_survey()

    def sign_in(self, url: str, password: str) -> None:
        self.page.goto(url)
        self.page.locator("input[name=login]").fill("admin")
        self.page.locator("input[name=password]").fill(password)
        self.page.keyboard.press("Enter")
        expect(self.page.get_by_text("Bring in your ships")).to_be_visible()
        self.take("set-up", height=545)

    def name_the_office(self) -> None:
        self.choose("Office details")
        self.page.locator("[name=name]").fill("Harbour Survey Office")
        self.choose("Save")

    def give_an_address(self) -> None:
        self.choose("Users")
        self.click(self.page.locator("#result_list").get_by_role("link", name="admin").first)
        self.page.locator("[name=email]").fill("surveys@harbour.example")
        self.choose("Save")

    def import_files(self, ships: Path, certificates: Path) -> None:
        self.choose("Import and export")
        self.upload(ships)
        self.take("import-preview", height=625)
        self.confirm_import()
        self.choose("Next, import their certificates")
        self.upload(certificates)
        self.confirm_import()

    def see_what_is_due(self) -> None:
        self.choose("Work queue")
        expect(self.page.get_by_role("link", name="ALDER BAY").first).to_be_visible()
        self.take("work-queue", height=580)
        self.choose(SHIP)
        expect(self.control("Status report")).to_be_visible()
        self.take("ship")

    def read_the_reminder(self) -> None:
        self.choose("Outbox")
        self.choose("Check reminders now")
        rows = self.page.get_by_role("row").filter(has_text=CONTACT)
        self.click(rows.get_by_role("link").first)
        expect(self.page.locator("main")).to_contain_text(SHIP)
        self.take("reminder")

    def book_the_survey(self) -> None:
        self.choose("Work queue")
        self.choose(SHIP)
        self.choose("Book")
        self.dialog.locator("[name=place]").fill("Rotterdam")
        expect(self.dialog).to_contain_text("is inside the window")
        self.take("booking", of=self.dialog)
        self.confirm_dialog()

    def complete_the_survey(self) -> None:
        self.choose("Open the survey")
        self.choose("Mark the rest satisfactory")
        self.choose("Complete the survey")
        expect(self.dialog).to_contain_text("is endorsed")
        self.take("completion", of=self.dialog)
        self.confirm_dialog()
        expect(self.page.locator("main")).to_contain_text(re.compile("endorsed, .*, Rotterdam"))
        self.take("endorsed", height=560)

    @property
    def dialog(self) -> Locator:
        return self.page.locator("dialog[open]")

    def control(self, words: str) -> Locator:
        """Find the first link or button with these words, after an icon's name if it has one."""
        name = re.compile(rf"^(?:[a-z_]+ )?{words}$")
        link, button = (self.page.get_by_role(role, name=name) for role in ("link", "button"))
        return link.or_(button).first

    def choose(self, words: str) -> None:
        self.click(self.control(words))

    def click(self, control: Locator) -> None:
        control.click()
        self.page.wait_for_load_state()

    def upload(self, file: Path) -> None:
        self.page.locator("input[type=file]").set_input_files(file)
        self.choose("Upload and check")
        expect(self.control(r"Import \d+ rows")).to_be_visible()

    def confirm_import(self) -> None:
        self.choose(r"Import \d+ rows")
        expect(self.page.get_by_text("The file was imported.")).to_be_visible()

    def confirm_dialog(self) -> None:
        with self.page.expect_navigation():
            self.dialog.locator("[type=submit]").click()

    def take(self, name: str, *, height: int = HEIGHT, of: Locator | None = None) -> None:
        self.page.mouse.move(0, 0)
        self.page.wait_for_load_state()
        self.page.evaluate("document.fonts.ready")
        if of:
            self.pictures[name] = of.screenshot(animations="disabled")
        else:
            self.pictures[name] = self.page.screenshot(
                animations="disabled", clip={"x": 0, "y": 0, "width": WIDTH, "height": height}
            )


def serve(home: Path) -> Process:
    """Start an empty installation, which no variable can lead to a real database or mail server."""
    ours = ("SEXTANT_", "DJANGO_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL")
    env = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    command = [sys.executable, ROOT / "manage.py", "serve", "--port", "0"]
    return Process(command, env | {"SEXTANT_HOME": str(home)})


def take_all(scratch: Path) -> dict[str, bytes]:
    expect.set_options(timeout=TIMEOUT_MS)
    with serve(scratch / "home") as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=chromium(),
            args=[
                "--disable-gpu",
                "--disable-lcd-text",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--no-proxy-server",
            ],
        )
        page = browser.new_page(viewport={"width": WIDTH, "height": HEIGHT}, color_scheme="light")
        page.set_default_timeout(TIMEOUT_MS)
        tutorial = Tutorial(page)
        tutorial.follow(server.url, server.password, sample_fleet.write(scratch))
        browser.close()
    return tutorial.pictures


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/screenshots", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "docs/images")
    folder = parser.parse_args().folder
    if not chromium():
        sys.exit("Chromium is not installed. Install it, or name it in TEST_CHROMIUM.")
    with TemporaryDirectory(prefix="sextant-screenshots-") as scratch:
        pictures = take_all(Path(scratch))
    folder.mkdir(parents=True, exist_ok=True)
    for name, picture in pictures.items():
        path = folder / f"{name}.png"
        # A palette makes the file a third of the size, and pages have few colours.
        image = Image.open(BytesIO(picture)).convert("RGB")
        image.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=1).save(path, optimize=True)
        print(f"{path} ({path.stat().st_size // 1024} KB)")


if __name__ == "__main__":
    main()
