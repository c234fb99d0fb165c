"""Running an installation: serving, upgrades, backup, restore, audit, health and the demo."""

import released  # noqa: F401
