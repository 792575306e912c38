"""A file's sheets, whatever its type. The type is known by the content, never by the name."""

import re
import zipfile
import zlib
from collections.abc import Callable
from typing import TypeVar
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError

from sheets.files.archives import FIRST_ENTRY, LAST_RECORD, Parts, open_archive
from sheets.files.decoding import decode
from sheets.files.delimited import HeaderCounter, find_separator, is_surely_delimited, read_delimited
from sheets.files.ods import read_ods
from sheets.files.printed.fixed_width import find_header_rows, read_fixed_width
from sheets.files.printed.framed import is_framed, read_framed
from sheets.files.refusals import damaged, protected, wrong_type
from sheets.files.xls import BARE_RECORDS, read_xls
from sheets.files.xlsx import read_xlsx
from sheets.files.xlsx_package import workbook_part
from sheets.grid import Grid
from sheets.limits import check_unpacked
from sheets.options import NO_OPTIONS, Options
from sheets.problems import FileError, ReadError
from sheets.source import Source

_Read = TypeVar("_Read")
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_MOST_JUNK = 4096
"""Bytes before a workbook, such as a byte-order mark or a web server's warning."""
_OTHER_TYPES = {
    b"%PDF": "PDF",
    b"\x89PNG": "PNG",
    b"\xff\xd8\xff": "JPEG",
    b"GIF8": "GIF",
    b"{\\rtf": "RTF",
    b"\x1f\x8b": "gzip",
    b"Rar!": "RAR",
    b"7z\xbc\xaf": "7z",
}
_MARKUP = re.compile(
    r"\s*<(?:[?!]|(?:html|head|body|meta|link|title|style|script|form|div|span|center|font|b|br|p|h\d|img"
    r"|table|thead|tbody|tr|(?:\w+:)?workbook)[\s/>])",
    re.IGNORECASE,
)
_TABLE_AFTER_TEXT = re.compile(r"<table\b[^<>]*>\s*<(?:tr|thead|tbody|col|caption)", re.IGNORECASE)
_XML_SPREADSHEET = re.compile(r"<(?:\w+:)?Workbook[\s>]")
_WEB_ARCHIVE = re.compile(r"\s*(?:[\w-]+:.*\n(?:[ \t].*\n)*+)*?(?:MIME-Version:|Content-Type:\s*multipart)", re.I)
_HEAD = 4096
_JSON = re.compile(r'\s*(\{\s*"|\[\s*[\[{])')
_BROKEN_ARCHIVE = (zipfile.BadZipFile, zlib.error, EOFError, LookupError, ValueError, NotImplementedError, OSError)


def read_grids(
    source: Source, options: Options = NO_OPTIONS, count_headers: HeaderCounter = lambda row: 0
) -> list[Grid]:
    """Every sheet's raw cells, for a file that is no plain table. A text file is one sheet."""
    source.check_size()
    try:
        sheets = _once(source, ("workbook", options.literal), lambda: _read_workbook(source.content, options.literal))
        return _read_text(source, options, count_headers) if sheets is None else sheets
    except FileError as error:
        raise ReadError(source.name, [error.problem]) from None


def one_sheet(source: Source, grid: Grid) -> Source:
    """Give the file as if it had only this sheet."""
    alone = Source(source.name, source.content)
    alone.opened.update(source.opened)
    if grid.name:
        alone.opened["workbook", False] = [grid]
    return alone


def _once(source: Source, key: tuple[object, ...], read: Callable[[], _Read]) -> _Read:
    if key not in source.opened:
        source.opened[key] = read()
    return source.opened[key]


def _read_workbook(content: bytes, literal: bool) -> list[Grid] | None:
    """None for a file that is no binary workbook."""
    for signature, name in _OTHER_TYPES.items():
        if content.startswith(signature):
            raise wrong_type(name)
    if BARE_RECORDS.match(content):
        return read_xls(content)
    found = re.search(b"|".join((FIRST_ENTRY, LAST_RECORD, _COMPOUND_FILE)), content[:_MOST_JUNK])
    if not found:
        return None
    return read_xls(content[found.start() :]) if found[0] == _COMPOUND_FILE else _read_archive(content, literal)


def _read_text(source: Source, options: Options, count_headers: HeaderCounter) -> list[Grid]:
    text, encoding = decode(source, options)
    if _JSON.match(text):
        raise wrong_type("JSON")
    if _is_markup(text[:_HEAD]):
        return _once(source, (encoding, "markup"), lambda: _read_markup(source, options, text))
    if not options.literal and is_framed(text):
        return [_once(source, (encoding, "framed"), lambda: read_framed(text, encoding))]
    separator = find_separator(text, count_headers)
    if not is_surely_delimited(text, separator, count_headers) and (rows := find_header_rows(text, count_headers)):
        return [_once(source, (encoding, rows), lambda: read_fixed_width(text, rows, encoding))]
    return [_once(source, (encoding, separator), lambda: read_delimited(text, separator, encoding))]


def _is_markup(head: str) -> bool:
    """A page may begin with a bare title. A CSV may hold a table in a cell, but under its headers and in quotes."""
    if _MARKUP.match(head) or _WEB_ARCHIVE.match(head):
        return True
    table = _TABLE_AFTER_TEXT.search(head)
    return table is not None and not re.search(r"[,;\t|].*\n.*[,;\t|]", head[: table.start()], re.DOTALL)


def _read_markup(source: Source, options: Options, text: str) -> list[Grid]:
    # Imported here, since few files need them and every command would wait for their parsers.
    from sheets.files.web_archive import read_web_archive
    from sheets.files.web_page import no_table, read_web_page
    from sheets.files.xml_spreadsheet import read_xml_spreadsheet

    if _WEB_ARCHIVE.match(text[:_HEAD]):
        grids = read_web_archive(source.content, options)
    elif _XML_SPREADSHEET.search(text, 0, _HEAD):
        grids = read_xml_spreadsheet(text)
    else:
        grids = [grid] if (grid := read_web_page(text)) else []
    if not grids:
        raise no_table()
    return grids


def _read_archive(content: bytes, literal: bool) -> list[Grid]:
    try:
        with open_archive(content) as archive:
            entries, parts = archive.infolist(), Parts(archive)
            check_unpacked(sum(entry.file_size for entry in entries))
            if parts.find("encrypted-package") or any(entry.flag_bits & 1 for entry in entries):
                raise protected()
            if workbook_part(archive, parts):
                return read_xlsx(content, archive, literal)
            kind = parts.find("mimetype", "content.xml")
            if kind and re.search(rb"(?:^|opendocument\.|<office:)spreadsheet", archive.read(kind)):
                return read_ods(archive)
    except (*_BROKEN_ARCHIVE, ParseError, ExpatError):
        raise damaged() from None
    if parts.find("xl/workbook.bin"):
        raise wrong_type("xlsb")
    if parts.find("xl/_rels/workbook.xml.rels"):
        raise damaged()
    raise wrong_type("Word" if parts.find("word/document.xml") else "ZIP")
