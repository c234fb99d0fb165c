"""Reading lists and dashboards as a browser would."""

import csv
import io
import re
from html import unescape

FIGURE = re.compile(r'<a [^>]*?href="([^"]+)" data-count="(\d+)"')


def page(client, url, **params):
    response = client.get(url, params or None)
    assert response.status_code == 200
    return response.content.decode()


def count_on(html):
    return int(re.search(r'<h2 data-count="(\d+)"', html)[1])


def figures(html):
    """The address and number of every figure."""
    return {(unescape(url), int(count)) for url, count in FIGURE.findall(html)}


def exported(client, url):
    response = client.get(f"{url}{'&' if '?' in url else '?'}format=csv")
    assert response.status_code == 200, url
    return list(csv.DictReader(io.StringIO(b"".join(response).decode("utf-8-sig"), newline="")))
