"""An import hook that gives a moved module its old path, and a module its old names."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType

from released.aliases import add_aliases
from released.names import MODULES, NAMES


class Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if new := moved_to(name):
            return ModuleSpec(name, _MovedModule(new))  # type: ignore[arg-type]
        if name in NAMES and (spec := PathFinder.find_spec(name, path)) and spec.origin:
            spec.loader = _WithOldNames(name, spec.origin)
            return spec
        return None


def moved_to(name: str) -> str | None:
    """Return the present path of a module that has moved, alone or with its package."""
    package, rest = name, ""
    while package and package not in MODULES:
        package, _, last = package.rpartition(".")
        rest = f".{last}{rest}"
    if not package:
        return None
    return moved_to(MODULES[package] + rest) or MODULES[package] + rest


class _MovedModule:
    def __init__(self, new: str) -> None:
        self.new = new

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        # The very same module, so that a model is registered once and a patch reaches it.
        sys.modules[module.__name__] = import_module(self.new)


class _WithOldNames(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        add_aliases(module, NAMES[module.__name__])
