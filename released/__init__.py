"""Keeps the names of earlier releases working. Sextant's own code uses none of them.

`released.names` is the table. Each package that had such a name imports this one, so the table is
in force before any of its modules is loaded.
"""

import sys

from released.finder import Finder

sys.meta_path.insert(0, Finder())
