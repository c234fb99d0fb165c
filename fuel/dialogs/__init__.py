"""The dialogs of the yearly cycle. Importing a module registers its dialogs."""

from fuel.dialogs import entry, statements, switch, verification  # noqa: F401
