"""The seal and the QR code."""

import base64
import io
import math
from xml.sax.saxutils import escape

import segno
from PIL import Image, ImageOps

from certificates.pdf.errors import DocumentError

MAX_SEAL_BYTES = 2_000_000
MAX_SEAL_PIXELS = 25_000_000
# 400 dots an inch at the size printed; more would only swell every stored document.
SEAL_SIDE = 480
INK = "#17335c"


def qr_code(url: str) -> str:
    """Draw a QR code as SVG. Level M still scans after a fold or a poor photocopy."""
    out = io.BytesIO()
    code = segno.make_qr(url, error="m", mask=2)
    code.save(out, kind="svg", border=0, xmldecl=False, omitsize=True)
    return out.getvalue().decode()


def prepare_seal(upload: bytes) -> bytes:
    """Convert an uploaded PNG or JPEG to a small upright PNG, keeping nothing but its pixels."""
    if len(upload) > MAX_SEAL_BYTES:
        raise DocumentError(f"The seal is larger than {MAX_SEAL_BYTES // 1_000_000} MB.")
    too_large = f"The seal has more than {MAX_SEAL_PIXELS // 1_000_000} megapixels."
    try:
        with Image.open(io.BytesIO(upload), formats=["PNG", "JPEG"]) as image:
            if image.width * image.height > MAX_SEAL_PIXELS:
                raise DocumentError(too_large)
            upright = ImageOps.exif_transpose(image)
            if upright.mode.startswith("I"):
                # Pillow clips a scanner's 16-bit grey to white where it should scale it.
                upright = upright.point(lambda level: level / 256)
            seal = upright.convert("RGBA")
    except Image.DecompressionBombError as error:
        raise DocumentError(too_large) from error
    except (OSError, ValueError, SyntaxError) as error:
        raise DocumentError("The seal must be a PNG or JPEG picture.") from error
    seal.thumbnail((SEAL_SIDE, SEAL_SIDE))
    seal.info.clear()
    out = io.BytesIO()
    seal.save(out, "PNG", optimize=True)
    return out.getvalue()


def framed_seal(png: bytes) -> str:
    """Wrap the seal in an SVG image, because typst takes only text files from memory."""
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100"><image width="100" '
        f'height="100" href="data:image/png;base64,{base64.b64encode(png).decode()}"/></svg>'
    )


def plain_seal(office: str) -> str:
    """Draw an SVG roundel with the office's name, for an office that has uploaded no seal."""
    name = office.upper() if len(office) <= 70 else ""
    size = min(19.0, 560 / max(len(name), 1))
    radius = 79 - size / 3
    # The path starts at the foot and runs clockwise, so its middle is at the top.
    ring = f"M0 {radius}A{radius} {radius} 0 1 1 0 -{radius}A{radius} {radius} 0 1 1 0 {radius}"
    points = "".join(
        f'<g transform="rotate({angle})"><path d="M0 -{tip}L{half} -{half}L0 0Z"/>'
        f'<path d="M0 -{tip}L-{half} -{half}L0 0Z" fill="#fff"/></g>'
        for first, tip, half in ((45, 36, 7), (0, 54, 9))
        for angle in range(first, 360, 90)
    )
    ticks = "".join(
        f"M{57 * math.sin(turn):.1f} {57 * math.cos(turn):.1f}"
        f"L{62 * math.sin(turn):.1f} {62 * math.cos(turn):.1f}"
        for turn in (step * math.tau / 32 for step in range(32))
    )
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="-100 -100 200 200">'
        f'<defs><path id="ring" d="{ring}"/></defs>'
        f'<g fill="none" stroke="{INK}"><circle r="98" stroke-width="3"/><circle r="93"/>'
        f'<circle r="65" stroke-width="1.6"/><path d="{ticks}"/></g>'
        f'<g fill="{INK}" stroke="{INK}" stroke-linejoin="round">{points}<circle cy="79" r="2.5"/>'
        f'</g><text font-family="Libertinus Serif" font-weight="700" font-size="{size:.1f}" '
        f'fill="{INK}" letter-spacing="{size / 14:.1f}" text-anchor="middle">'
        f'<textPath href="#ring" startOffset="50%">{escape(name)}</textPath></text></svg>'
    )
