"""The version of the installed release."""

import tomllib
from functools import cache
from importlib import metadata
from pathlib import Path


@cache
def version() -> str:
    try:
        return metadata.version("sextant-surveys")
    except metadata.PackageNotFoundError:
        # Run from a checkout that is not installed.
        project = Path(__file__).parent.parent / "pyproject.toml"
        return str(tomllib.loads(project.read_text())["project"]["version"])
