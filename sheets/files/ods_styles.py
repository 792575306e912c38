"""An OpenDocument file's styles: which hide a sheet, a row or a column, and which print something beside a number."""

import re
from collections import defaultdict

from sheets.files.number_formats import Remarker, currency_of, remarker

_NUMBER_STYLES = ("number:number-style", "number:currency-style", "number:percentage-style", "number:text-style")
_FIGURES = ("number:number", "number:scientific-number", "number:fraction", "number:text-content")
_SIZES = ("style:row-height", "style:column-width")
_DEEPEST = 20


class Styles:
    """Each number style is put as Excel would write it, so that one reader of formats serves both."""

    def __init__(self) -> None:
        self.hiding: set[str] = set()
        self._cell_styles: dict[str, dict[str, str]] = {}
        self._codes: dict[str, str] = {}
        self._branches: dict[str, list[tuple[str, str]]] = defaultdict(list)
        self._remarkers: dict[str, Remarker | None] = {}
        self._name = self._locale = self._literal = ""
        self._in_number_style = False

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self._literal = ""
        if name == "style:style":
            self._name = attributes.get("style:name", "")
            if attributes.get("style:family") == "table-cell":
                self._cell_styles[self._name] = attributes
        elif name in _NUMBER_STYLES:
            self._name, self._in_number_style = attributes.get("style:name", ""), True
            self._codes[self._name] = ""
        elif self._in_number_style:
            self._start_in_number_style(name, attributes)
        elif attributes.get("table:display") == "false" or any(
            re.fullmatch(r"[0.]+[a-z]*", attributes.get(size, "")) for size in _SIZES
        ):
            self.hiding.add(self._name)

    def _start_in_number_style(self, name: str, attributes: dict[str, str]) -> None:
        if name in _FIGURES:
            self._add("0," if float(attributes.get("number:display-factor", 1)) > 1 else "0")
        elif name == "number:currency-symbol":
            self._locale = f"-{attributes.get('number:country', '')}"
        elif name == "style:map":
            condition = attributes.get("style:condition", "").removeprefix("value()").replace("!=", "<>")
            self._branches[self._name].append((condition, attributes.get("style:apply-style-name", "")))

    def text(self, text: str) -> None:
        if self._in_number_style:
            self._literal = (self._literal + text.replace('"', ""))[:100]

    def end(self, name: str) -> None:
        if name in _NUMBER_STYLES:
            self._in_number_style = False
        elif self._in_number_style and name == "number:text":
            self._add(f'"{self._literal}"')
        elif self._in_number_style and name == "number:currency-symbol":
            self._add(f'" {currency_of(self._literal, self._locale)} "')

    def _add(self, piece: str) -> None:
        self._codes[self._name] = (self._codes[self._name] + piece)[:300]

    def remarker(self, cell_style: str) -> Remarker | None:
        if cell_style not in self._remarkers:
            self._remarkers[cell_style] = remarker(self._code(self._number_style(cell_style)))
        return self._remarkers[cell_style]

    def _number_style(self, cell_style: str) -> str:
        for _ in range(_DEEPEST):
            style = self._cell_styles.get(cell_style, {})
            if "style:data-style-name" in style:
                return style["style:data-style-name"]
            cell_style = style.get("style:parent-style-name", "")
        return ""

    def _code(self, name: str) -> str:
        if name not in self._codes:
            return ""
        branches = [f"[{condition}]{self._codes.get(other, '0')}" for condition, other in self._branches[name][:3]]
        return ";".join([*branches, self._codes[name] or '""'])
