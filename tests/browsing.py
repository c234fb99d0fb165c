import re
from html import unescape

from tests.fleet import PASSWORD


def sign_in(page, base_url, username, password=PASSWORD):
    page.goto(base_url)
    page.locator("input[name=username], input[name=login]").fill(username)
    page.locator("input[name=password]").fill(password)
    page.keyboard.press("Enter")
    page.wait_for_url(f"{base_url.rstrip('/')}/")


def words_of(response):
    """What a person reads on the page, on one line."""
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", response.content.decode())).split())


def confirm(page, **typed):
    """Fill in the open dialog's fields by name, confirm it, and wait for the next page."""
    dialog = page.locator("dialog[open]")
    for name, value in typed.items():
        field = dialog.locator(f"[name={name}]")
        if field.evaluate("field => field.tagName") == "SELECT":
            field.select_option(label=value)
        else:
            field.fill(value)
    with page.expect_navigation():
        dialog.locator("[type=submit]").click()
