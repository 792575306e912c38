"""The little of a page's styles that changes a table's meaning: what is hidden, and each number's format."""

import re
from typing import NamedTuple

_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|<!--|-->", re.DOTALL)
_PRINT_ONLY = re.compile(r"@media\s+print\s*\{(?:[^{}]*+\{[^{}]*+\})*+")
_SELECTOR = re.compile(r"\w*[.#][\w-]+|td|th")
_HIDING = re.compile(r"(?<![\w-])(?:display\s*:\s*none|visibility\s*:\s*(?:hidden|collapse)|mso-hide\s*:\s*all)", re.I)
_FORMAT = re.compile(
    r"""(?:mso-number-format|numberformat)\s*:\s*(?:"((?:\\.|[^"])*)|'((?:\\.|[^'])*)|((?:\\.|[^;])*))"""
)
_ESCAPE = re.compile(r"\\(?:([0-9A-F]{4})|(.))")


class Style(NamedTuple):
    hidden: bool = False
    number_format: str = ""


class Stylesheet:
    def __init__(self) -> None:
        self._rules: dict[str, Style] = {}

    def add(self, css: str) -> None:
        for rule in _PRINT_ONLY.sub("", _COMMENT.sub("", css)).split("}"):
            selectors, _, declarations = rule.rpartition("{")
            if any(style := _style(declarations)):
                for selector in filter(_SELECTOR.fullmatch, map(str.strip, selectors.rpartition("{")[2].split(","))):
                    self._rules[selector.lower()] = style

    def of(self, tag: str, attributes: dict[str, str]) -> Style:
        if not attributes:
            return self._rules.get(tag, Style())
        names = [*(f".{name}" for name in attributes.get("class", "").split()), f"#{attributes.get('id', '')}"]
        selectors = [tag, *(f"{element}{name}".lower() for name in names for element in ("", tag))]
        styles = [*filter(None, map(self._rules.get, selectors)), _style(attributes.get("style", ""))]
        return Style(
            "hidden" in attributes or any(style.hidden for style in styles),
            next((style.number_format for style in reversed(styles) if style.number_format), ""),
        )


def _style(declarations: str) -> Style:
    written = found[found.lastindex or 0] if (found := _FORMAT.search(declarations)) else ""
    code = _ESCAPE.sub(lambda escape: escape[2] or chr(int(escape[1], 16)), written.strip())
    return Style(bool(_HIDING.search(declarations)), code.encode(errors="replace").decode())
