"""What knows nothing of ships: dates and numbers as typed, files, and bulk inserts."""

import released  # noqa: F401
