"""What programs can rely on, as a release's manifest lists it.

A manifest is `{kind: {thing: [part, …]}}`, and a part that a caller must give ends in `!`. `scripts/keep-release`
runs this module on any commit, so it imports nothing of the product by name.
"""

import ast
import enum
import hashlib
import inspect
import pkgutil
import re
from functools import cached_property
from importlib import import_module

from django.core.management import get_commands, load_command_class
from django.db.models.query_utils import DeferredAttribute
from django.urls import get_resolver
from drf_spectacular.generators import SchemaGenerator

_NOT_THE_PRODUCT = {"tests", "benchmarks"}
_METHODS = ("get", "post", "put", "patch", "delete")
_MEMBERS = (property, cached_property, classmethod, staticmethod, enum.Enum, DeferredAttribute)


def manifest_of(root):
    """Describe the product that is running from the folder `root`."""
    return {kind: describe(root) for kind, describe in KINDS.items()}


def losses(released, current):
    """List what one kind of thing has lost since a release, and what it newly requires."""
    found = []
    for thing, parts in released.items():
        if thing not in current:
            found.append(f"{thing} is gone")
            continue
        before, now = ({part.rstrip("!") for part in each} for each in (parts, current[thing]))
        found += [f"{thing}: {part} is gone" for part in sorted(before - now)]
        # A new optional object may have required fields of its own.
        holders = {"", *(part.partition(":")[0] for part in before)}
        required = {part for part in current[thing] if part.endswith("!") and part.rpartition(".")[0] in holders}
        found += [f"{thing}: {part[:-1]} is newly required" for part in sorted(required - set(parts))]
    return found


def _packages(root):
    return sorted({path.parent.name for path in root.glob("*/__init__.py")} - _NOT_THE_PRODUCT)


def _marked(part, is_required):
    return f"{part}!" if is_required else part


def _routes(_root):
    found = {}
    for path, name, callback in _patterns_in(get_resolver().url_patterns, "/", ""):
        view = getattr(callback, "cls", None) or getattr(callback, "view_class", None)
        actions = getattr(callback, "actions", None)
        methods = [one for one in _METHODS if (one in actions if actions else hasattr(view, one))] if view else ["get"]
        found[path] = sorted({*found.get(path, ()), *methods, f"name {name}"})
    return found


def _patterns_in(patterns, prefix, namespace):
    for pattern in patterns:
        path = prefix + str(pattern.pattern).strip("^$")
        if hasattr(pattern, "url_patterns"):
            yield from _patterns_in(pattern.url_patterns, path, pattern.namespace or namespace)
        else:
            yield path, f"{namespace}:{pattern.name}".lstrip(":"), pattern.callback


def _operations(_root):
    schema = SchemaGenerator().get_schema(public=True)
    return {
        f"{method.upper()} {path}": sorted(set(operation_parts(operation, schema["components"]["schemas"])))
        for path, operations in schema["paths"].items()
        for method, operation in operations.items()
    }


def operation_parts(operation, components):
    """Yield an OpenAPI operation's id, parameters, and the fields of its request and of its answers."""
    yield f"id {operation['operationId']}"
    for one in operation.get("parameters", ()):
        yield from _fields(f"{one['in']} {one['name']}", one["schema"], components, one.get("required", False))
    for media, body in operation.get("requestBody", {}).get("content", {}).items():
        yield f"takes {media}"
        yield from _fields("body", body["schema"], components, False)
    for status, response in operation["responses"].items():
        yield f"answers {status}"
        for body in response.get("content", {}).values():
            yield from (part.rstrip("!") for part in _fields(status, body.get("schema", {}), components, False))


def _fields(name, schema, components, is_required, within=()):
    for reference in (one["$ref"] for one in (schema, *schema.get("allOf", ())) if "$ref" in one):
        if reference in within:
            return
        schema, within = components[reference.rpartition("/")[2]], (*within, reference)
    yield _marked(f"{name}:{schema.get('type', 'any')}", is_required)
    yield from (f"{name}={choice}" for choice in schema.get("enum", ()))
    for key, field in schema.get("properties", {}).items():
        yield from _fields(f"{name}.{key}", field, components, key in schema.get("required", ()), within)
    for key in ("items", "additionalProperties"):
        if isinstance(schema.get(key), dict):
            yield from _fields(f"{name}[]", schema[key], components, False, within)


def _commands(root):
    own = {name: app for name, app in get_commands().items() if app in _packages(root)}
    return {name: flags_of(load_command_class(app, name).create_parser("veedor", name)) for name, app in own.items()}


def flags_of(parser):
    """List a command's flags, its arguments by position, and their choices."""
    parts, positional = [], [action for action in parser._actions if not action.option_strings]
    for action in parser._actions:
        for name in action.option_strings or [f"{action.dest}@{positional.index(action)}"]:
            parts += [_marked(name, action.required), *(f"{name}={choice}" for choice in action.choices or ())]
    for group in (group for group in parser._mutually_exclusive_groups if group.required):
        parts.append(f"one of the group of {group._group_actions[0].dest}!")
    return parts


def _settings(root):
    source = "".join(path.read_text("utf-8") for path in (root / "config/settings").glob("*.py"))
    read = re.findall(r'env\.\w+\(\s*"(\w+)"(.)', source)
    return {"environment": sorted({_marked(name, has_no_default == ")") for name, has_no_default in read})}


def _migrations(root):
    paths = (path for package in _packages(root) for path in sorted((root / package).glob("migrations/0*.py")))
    return {path.relative_to(root).as_posix(): [hashlib.sha256(path.read_bytes()).hexdigest()] for path in paths}


def _python(root):
    modules = [path for package in _packages(root) for path in sorted((root / package).rglob("*.py"))]
    return describe_names(name for path in modules if "migrations" not in path.parts for name in _names_in(path, root))


def _names_in(path, root):
    module = import_module(".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__"))
    yield module.__name__
    for name in dict.fromkeys([*_defined_in(path), *_offered_by(module)]):
        if not name.startswith("_"):
            yield f"{module.__name__}:{name}"
            if inspect.isclass(value := getattr(module, name)) and value.__module__ == module.__name__:
                yield from (f"{module.__name__}:{name}.{member}" for member in _members_of(value, _packages(root)))


def _offered_by(module):
    """Name what a module lists in `__all__`, and the functions and classes that a package takes from its modules."""
    own = {name: getattr(value, "__module__", None) or "" for name, value in vars(module).items()}
    return [*getattr(module, "__all__", ()), *(name for name in own if own[name].startswith(f"{module.__name__}."))]


def _defined_in(path):
    for node in ast.parse(path.read_text("utf-8")).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Assign | ast.AnnAssign) and node.value:
            targets = getattr(node, "targets", None) or [node.target]
            names = (one.id for target in targets for one in ast.walk(target) if isinstance(one, ast.Name))
            yield from (name for name in names if name[0].isupper())


def _members_of(cls, packages):
    """Name a class's methods, properties, members and columns, with those of its private bases."""
    private = [base for base in cls.__mro__ if base.__name__[0] == "_" and base.__module__.split(".")[0] in packages]
    members = {name: member for base in (*private, cls) for name, member in vars(base).items() if name[0] != "_"}
    return [name for name, member in members.items() if inspect.isfunction(member) or isinstance(member, _MEMBERS)]


def describe_names(names):
    """Give the arguments of each `module:name` that can be imported."""
    found = {}
    for name in names:
        try:
            value = pkgutil.resolve_name(name if ":" in name else f"{name}:")
        except (ImportError, AttributeError):
            continue
        found[name] = arguments_of(value)
    return found


def arguments_of(value):
    """List the ways to pass each argument: `year` by name, and `year@1` by position."""
    is_called = inspect.isroutine(value) or inspect.isclass(value) or hasattr(value, "__wrapped__")
    if not (is_called and callable(value)) or isinstance(value, enum.EnumType):
        return []
    try:
        parameters = inspect.signature(value).parameters.values()
    except ValueError:
        return []
    parts = []
    for position, one in enumerate(parameters):
        if one.kind in (one.VAR_POSITIONAL, one.VAR_KEYWORD):
            parts.append("*" if one.kind is one.VAR_POSITIONAL else "**")
            continue
        ways = [one.name] * (one.kind is not one.POSITIONAL_ONLY)
        ways += [f"{one.name}@{position}"] * (one.kind is not one.KEYWORD_ONLY)
        parts += [_marked(ways[0], one.default is one.empty), *ways[1:]]
    return parts


KINDS = {
    "routes": _routes,
    "operations": _operations,
    "commands": _commands,
    "settings": _settings,
    "migrations": _migrations,
    "python": _python,
}
