from tests.fleet import PASSWORD


def sign_in(page, base_url, username, password=PASSWORD):
    page.goto(base_url)
    page.locator("input[name=username], input[name=login]").fill(username)
    page.locator("input[name=password]").fill(password)
    page.keyboard.press("Enter")
    page.wait_for_url(f"{base_url.rstrip('/')}/")
