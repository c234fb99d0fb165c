"""Surveys, findings and what falls due, with the services that change them."""

import released  # noqa: F401
