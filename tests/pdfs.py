"""Reading a PDF back as its reader would, with tools other than those that made it."""

import io
import subprocess

import zxingcpp
from PIL import Image


def _run(*command, pdf):
    return subprocess.run(command, input=pdf, capture_output=True, check=True).stdout


def lines_of(pdf):
    text = _run("pdftotext", "-layout", "-", "-", pdf=pdf).decode()
    return [" ".join(line.split()) for line in text.splitlines() if line.strip()]


def text_of(pdf):
    return " ".join(_run("pdftotext", "-raw", "-", "-", pdf=pdf).decode().split())


def qr_codes_of(pdf):
    picture = _run("pdftoppm", "-r", "110", "-f", "1", "-l", "1", "-png", "-", pdf=pdf)
    return [code.text for code in zxingcpp.read_barcodes(Image.open(io.BytesIO(picture)))]


def pdfsig(pdf, folder):
    path = folder / "checked.pdf"
    path.write_bytes(pdf)
    return subprocess.run(["pdfsig", "-nocert", path], capture_output=True, text=True).stdout


def stored(document):
    with document.file.open("rb") as file:
        return file.read()


def latest_pdf(certificate):
    return stored(certificate.documents.last())
