"""The law as pure functions and dated tables: no Django, no clock."""

import released  # noqa: F401
