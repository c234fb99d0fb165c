"""The survey's page, with its checklist."""
