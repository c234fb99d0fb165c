"""Adds the old names of a module's functions, classes, attributes and arguments."""

import inspect
from collections.abc import Callable, Mapping
from functools import wraps
from pkgutil import resolve_name
from types import FunctionType, ModuleType
from typing import Any

Names = Mapping[str, str]


def add_aliases(module: ModuleType, names: Names) -> None:
    def old_name(name: str) -> Any:
        new = names.get(name, "")
        if ":" in new:
            return resolve_name(new)
        if new in vars(module):
            return vars(module)[new]
        raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")

    for name, value in list(vars(module).items()):
        if not isinstance(value, type | FunctionType) or value.__module__ != module.__name__:
            continue
        if isinstance(value, type):
            _add_to_class(value, names)
        elif not name.startswith("_"):
            setattr(module, name, _with_old_arguments(value, names))
    vars(module)["__getattr__"] = old_name


def _add_to_class(cls: type, names: Names) -> None:
    for name, value in list(vars(cls).items()):
        method = value.__func__ if isinstance(value, classmethod) else value
        if isinstance(method, FunctionType) and (name == "__init__" or name[0] != "_"):
            renamed = _with_old_arguments(method, names)
            if renamed is not method:
                setattr(cls, name, renamed if method is value else classmethod(renamed))
    for old, new in names.items():
        if new in vars(cls) or new in inspect.get_annotations(cls):
            method = isinstance(vars(cls).get(new), FunctionType)
            setattr(cls, old, vars(cls)[new] if method else _attribute(new))


def _attribute(new: str) -> property:
    return property(lambda self: getattr(self, new), lambda self, value: setattr(self, new, value))


def _with_old_arguments(function: FunctionType, names: Names) -> Callable[..., Any]:
    code = function.__code__
    arguments = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
    renamed = {old: new for old, new in names.items() if new in arguments and old not in arguments}
    if not renamed:
        return function

    @wraps(function)
    def either(*args: Any, **kwargs: Any) -> Any:
        if not kwargs:
            return function(*args)
        return function(*args, **{renamed.get(name, name): value for name, value in kwargs.items()})

    # A program that binds its arguments to the signature knows them by their old names.
    signature, olds = inspect.signature(function), {new: old for old, new in renamed.items()}
    parameters = [p.replace(name=olds.get(p.name, p.name)) for p in signature.parameters.values()]
    vars(either)["__signature__"] = signature.replace(parameters=parameters)
    return either
