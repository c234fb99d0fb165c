from certificates.dialogs import documents, equipment  # noqa: F401
