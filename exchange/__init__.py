"""Import and export of the register as CSV and XLSX files."""

import released  # noqa: F401
