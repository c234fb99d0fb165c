"""Every transition as a dialog. Importing a module registers its dialogs, in this order."""

from surveys.dialogs import register  # noqa: F401, I001
from surveys.dialogs import booking, attendance, findings, conditions  # noqa: F401
from surveys.dialogs import recording, certification, other_certificates, ship_events  # noqa: F401
from surveys.dialogs import stability  # noqa: F401
from surveys.dialogs import technical_files, seemp, conversions, iee  # noqa: F401
