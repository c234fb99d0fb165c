"""The register of ships, its history, and the one way to change a ship."""

import released  # noqa: F401
