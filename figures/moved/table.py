"""The table of moved names. A row is never removed, since released programs import by it."""

MODULES: dict[str, str] = {}

# By the module that had them: their new module, `module:name` if they were also renamed, or `:name` if only that.
NAMES: dict[str, dict[str, str]] = {}
