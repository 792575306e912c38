"""Where an xlsx keeps its parts. One that is packed in an unusual way is packed again, as Excel would save it.

The survey and calamine then read the same bytes, so that no oddity gets a sheet past the limits.
"""

import codecs
import io
import re
from collections.abc import Iterator
from xml.etree import ElementTree
from xml.sax.saxutils import quoteattr
from zipfile import ZIP_DEFLATED, ZipFile

from sheets.files.archives import FIRST_ENTRY, LAST_RECORD, Parts
from sheets.files.refusals import damaged
from sheets.limits import MEGABYTE, check_unpacked

WORKBOOK, STRINGS, STYLES = "xl/workbook.xml", "xl/sharedStrings.xml", "xl/styles.xml"
_LINKS, _ROOT_LINKS = "xl/_rels/workbook.xml.rels", "_rels/.rels"
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_STATES = ("visible", "hidden", "veryHidden")
_HEAD = 8192
_DECLARATION = re.compile(r"\A[\s\ufeff]*(?:<\?xml\s[^>]*>)?")
_ENCODING = re.compile(rb"""[\s\xef\xbb\xbf]*<\?xml[^>]*encoding=["']([\w-]+)""")
_ODD_DIMENSION = re.compile(r"""<(?:\w+:)?dimension\b(?! ref="[A-Z]{1,3}[1-9]\d*(?::[A-Z]{1,3}[1-9]\d*)?")[^<>]*/>""")


def workbook_part(archive: ZipFile, parts: Parts) -> str:
    """The stored name of the workbook's main part, or "" if the archive is no xlsx."""
    linked = parts.find(_target(_links(archive, parts.find(_ROOT_LINKS)), "officeDocument"))
    if linked.lower().endswith(".xml") and re.search(r"<(\w+:)?workbook\b", _head(archive, linked)):
        return linked
    return parts.find(WORKBOOK) or parts.ending_in(WORKBOOK)


class Package:
    def __init__(self, archive: ZipFile) -> None:
        self.archive, self.parts = archive, Parts(archive)
        self.main = workbook_part(archive, self.parts)
        self.workbook = _parsed(archive, self.main)
        self.links = _links(archive, self.parts.links_of(self.main))
        self.shared = {STRINGS: self._linked("sharedStrings"), STYLES: self._linked("styles")}
        self.sheets = dict(self._sheets())
        """Each worksheet's element in the workbook, and its part."""

    def setting(self, tag: str, attribute: str) -> bool:
        return any(element.get(attribute) in ("1", "true") for element in self.workbook.iterfind(f"{{*}}{tag}"))

    def _linked(self, kind: str) -> str:
        names = (_target(self.links, kind), f"{kind}.xml")
        return next(filter(None, (self.parts.beside(self.main, name) for name in names if name)), "")

    def _sheets(self) -> Iterator[tuple[ElementTree.Element, str]]:
        for number, sheet in enumerate(self.workbook.iterfind("{*}sheets/{*}sheet"), start=1):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
            kind, target = self.links[link] if self.links else ("worksheet", f"worksheets/sheet{number}.xml")
            if kind == "worksheet":
                if not (part := self.parts.beside(self.main, target)):
                    raise damaged()
                yield sheet, part

    def is_usual(self, content: bytes) -> bool:
        names = set(self.archive.namelist())
        targets = {target for kind, target in self.links.values() if kind == "worksheet"}
        held = [self.main, _LINKS, _ROOT_LINKS, *self.sheets.values(), *filter(None, self.shared.values())]
        return (
            content.startswith(FIRST_ENTRY)
            and LAST_RECORD in content[-_HEAD:]
            and not self.parts.has_twins
            and self.main == WORKBOOK
            and names.issuperset(held)
            and _target(_links(self.archive, _ROOT_LINKS), "officeDocument").lstrip("/") == WORKBOOK
            and all(part in ("", usual) for usual, part in self.shared.items())
            and all(f"xl/{target.removeprefix('/xl/')}" in names for target in targets)
            and all(sheet.get("state", "visible") in _STATES for sheet in self.sheets)
            and all(_is_plain(self.archive, part) for part in held)
        )

    def repacked(self) -> bytes:
        targets = [f"worksheets/sheet{number}.xml" for number in range(1, len(self.sheets) + 1)]
        copies = {f"xl/{target}": part for target, part in zip(targets, self.sheets.values(), strict=True)}
        copies |= {usual: part for usual, part in self.shared.items() if part and _head(self.archive, part).strip()}
        output, size = io.BytesIO(), 0
        with ZipFile(output, "w", ZIP_DEFLATED, compresslevel=1) as new:
            new.writestr(_ROOT_LINKS, _written_links("officeDocument", [WORKBOOK]))
            new.writestr(_LINKS, _written_links("worksheet", targets))
            new.writestr(WORKBOOK, self._written_workbook())
            for name, part in copies.items():
                with new.open(name, "w") as copy:
                    for text in _texts(self.archive, part):
                        size += copy.write(text.encode())
                        check_unpacked(size)
        return output.getvalue()

    def _written_workbook(self) -> str:
        sheets = "".join(
            f'<sheet name={quoteattr(sheet.attrib["name"])} sheetId="{number}" r:id="rId{number}" '
            f'state="{"hidden" if "hidden" in sheet.get("state", "").lower() else "visible"}"/>'
            for number, sheet in enumerate(self.sheets, start=1)
        )
        return (
            f'<workbook xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" xmlns:r="{_OFFICE}">'
            f'<workbookPr date1904="{self.setting("workbookPr", "date1904"):d}"/><sheets>{sheets}</sheets>'
            f'<calcPr fullCalcOnLoad="{self.setting("calcPr", "fullCalcOnLoad"):d}"/></workbook>'
        )


def _links(archive: ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """Each link's kind and target, by its id."""
    links = _parsed(archive, part) if part else ()
    return {link.get("Id", ""): (link.get("Type", "").rpartition("/")[2], link.get("Target", "")) for link in links}


def _target(links: dict[str, tuple[str, str]], kind: str) -> str:
    return next((target for its_kind, target in links.values() if its_kind == kind), "")


def _written_links(kind: str, targets: list[str]) -> str:
    links = "".join(
        f'<Relationship Id="rId{number}" Type="{_OFFICE}/{kind}" Target="{target}"/>'
        for number, target in enumerate(targets, start=1)
    )
    space = "http://schemas.openxmlformats.org/package/2006/relationships"
    return f'<Relationships xmlns="{space}">{links}</Relationships>'


def _parsed(archive: ZipFile, part: str) -> ElementTree.Element:
    return ElementTree.fromstring("".join(_texts(archive, part)))


def _first_bytes(archive: ZipFile, part: str) -> bytes:
    with archive.open(part) as file:
        return file.read(_HEAD)


def _encoding(head: bytes) -> str:
    if b"\x00" in head[:4]:
        return "utf-16-be" if head.startswith((b"\x00", codecs.BOM_UTF16_BE)) else "utf-16-le"
    declared = _ENCODING.match(head)
    # A part that says it is UTF-16 and has no zeros was written as UTF-8.
    return declared[1].decode() if declared and not declared[1].lower().startswith(b"utf") else "utf-8"


def _head(archive: ZipFile, part: str) -> str:
    head = _first_bytes(archive, part)
    return head.decode(_encoding(head), "ignore")


def _is_plain(archive: ZipFile, part: str) -> bool:
    head = _first_bytes(archive, part).removeprefix(codecs.BOM_UTF8)
    text = head.decode("latin-1")
    is_odd = _ODD_DIMENSION.search(text) or re.search(r"""(?i)<!DOCTYPE|encoding=["'](?!utf-8)""", text)
    return head.startswith(b"<") and _encoding(head) == "utf-8" and not is_odd


def _texts(archive: ZipFile, part: str) -> Iterator[str]:
    """A part in pieces, without what would stop its reading: a declaration of its encoding, or an odd dimension."""
    with archive.open(part) as file, io.TextIOWrapper(file, _encoding(_first_bytes(archive, part)), newline="") as text:
        head = text.read(_HEAD)
        if "<!DOCTYPE" in head:  # It could declare entities, and Excel refuses it too.
            raise damaged()
        yield _ODD_DIMENSION.sub("", _DECLARATION.sub("", head))
        while piece := text.read(MEGABYTE):
            yield piece
