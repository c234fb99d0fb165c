"""A signed IAPP certificate against WeasyPrint's unsigned one of the same length.

WeasyPrint is given the text that our PDF holds, line for line and page for page, as ruled
tables with the same seal and QR code. Each round has another ship, dates and code, so that
neither side can answer from a cache. Times are this process's CPU time.
"""

import base64
import html
import io
import json
import re
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from certificates.pdf import Style, images, render, signing
from certificates.pdf.specimens import SPECIMENS

TARGET = 0.5
STYLE = Style(office="Maritime Survey Office", address="1 Harbour Road")
CSS = """
@page { size: A4; margin: 15mm; @bottom-right { content: counter(page) " / " counter(pages) } }
body { font: 8pt serif } section + section { break-before: page } img { width: 22mm }
table { width: 100%; border-collapse: collapse }
td { border: 0.4pt solid #9aa6b6; padding: 0 2mm; white-space: nowrap }
"""


def _certificate(number: int) -> dict[str, Any]:
    text = json.dumps(SPECIMENS["iapp"][1])
    for old, new in (("SPECIMEN", f"N{number}"), ("Specimen", f"Make {number}")):
        text = text.replace(old, new)
    text = text.replace("0000", f"{number:04}")
    return dict(json.loads(re.sub(r'-\d\d"', f'-{number % 28 + 1:02}"', text)))


def _pages(pdf: bytes) -> list[str]:
    command = ["pdftotext", "-layout", "-", "-"]
    text = subprocess.run(command, input=pdf, capture_output=True, check=True).stdout.decode()
    return text.split("\f")[:-1]


def _as_html(pages: list[str], url: str) -> str:
    def row(line: str) -> str:
        cells = re.split(r"\s{3,}", line.strip())
        return "<tr>" + "".join(f"<td>{html.escape(cell)}" for cell in cells)

    pictures = "".join(
        f'<img src="data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}">'
        for svg in (images.plain_seal(STYLE.office), images.qr_code(url))
    )
    sections = [
        f"<section>{'' if number else pictures}<table>"
        + "".join(row(line) for line in page.splitlines() if line.strip())
        + "</table></section>"
        for number, page in enumerate(pages)
    ]
    return f"<meta charset=utf-8><style>{CSS}</style>{''.join(sections)}"


def _timed(work: Callable[[], bytes]) -> tuple[bytes, float]:
    start = time.process_time()
    return work(), (time.process_time() - start) * 1000


def run(rounds: int = 9) -> dict[str, Any]:
    from weasyprint import HTML

    def weasyprint(source: str) -> bytes:
        out = io.BytesIO()
        HTML(string=source).write_pdf(out)
        return out.getvalue()

    with tempfile.TemporaryDirectory() as folder:
        key = signing.generated_key(Path(folder) / "key.p12", STYLE.office)
    times = []
    for number in range(rounds + 1):
        data = _certificate(number)
        unsigned, rendering = _timed(partial(render, "iapp", data, STYLE))
        signed, signature = _timed(partial(signing.sign, unsigned, key))
        pages = _pages(signed)
        theirs, other = _timed(partial(weasyprint, _as_html(pages, data["verification"]["url"])))
        if len(_pages(theirs)) != len(pages):
            raise RuntimeError("The two documents differ in length, so the times do not compare.")
        times.append((rendering, signature, rendering + signature, other))
    # The first round loads fonts and modules on both sides.
    rendering, signature, ours, other = map(statistics.median, zip(*times[1:], strict=True))
    return {
        "pages": len(pages),
        "render_ms": round(rendering),
        "sign_ms": round(signature),
        "signed_ms": round(ours),
        "weasyprint_ms": round(other),
        "ratio": round(ours / other, 2),
        "target": TARGET,
        "met": ours / other <= TARGET,
    }


if __name__ == "__main__":
    print(json.dumps(run(), indent=2))
