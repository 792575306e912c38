"""Old import paths, served from `table` with a warning. Importing any package of the product installs them."""

import sys
import warnings
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

from figures.moved.table import MODULES, NAMES


class _Finder:
    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None, _target: ModuleType | None = None) -> ModuleSpec | None:
        if name in MODULES:
            return ModuleSpec(name, _Loader(name, ""))
        if name in NAMES and (spec := PathFinder.find_spec(name, path)):
            spec.loader = _Loader(name, str(spec.origin))
            return spec
        return None


class _Loader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        if self.name in MODULES:
            _warn(self.name, MODULES[self.name])
            # The same module under both names, so that patching one patches the other.
            module = sys.modules[self.name] = import_module(MODULES[self.name])
        else:
            super().exec_module(module)
        if self.name in NAMES:
            vars(module)["__getattr__"] = partial(_moved_name, self.name, vars(module).get("__getattr__"))


def _moved_name(module: str, otherwise: Any, name: str) -> Any:
    for names, target in NAMES[module].items():
        if name in names.split():
            home, _colon, new_name = target.partition(":")
            _warn(f"{module}.{name}", f"{home or MODULES.get(module, module)}.{new_name or name}")
            return getattr(import_module(home or MODULES.get(module, module)), new_name or name)
    if otherwise:
        return otherwise(name)
    raise AttributeError(f"module {module!r} has no attribute {name!r}")


def _warn(old: str, new: str) -> None:
    warnings.warn(f"{old} has moved to {new}", DeprecationWarning, stacklevel=3)


sys.meta_path.insert(0, _Finder)
