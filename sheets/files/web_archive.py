"""MHTML: a page for each sheet, packed as an e-mail is."""

import email
import html
import re
from email.errors import CloseBoundaryNotFoundDefect
from email.message import Message as Part

from sheets.files.decoding import decode
from sheets.files.refusals import damaged
from sheets.files.web_page import read_web_page
from sheets.grid import Grid
from sheets.options import Options
from sheets.problems import ReadError
from sheets.source import Source

_SHEET = re.compile(r"""<x:Name>([^<]*)</x:Name>\s*<x:WorksheetSource\s+HRef=["']?([^"'<>]*)""", re.IGNORECASE)


def read_web_archive(content: bytes, options: Options) -> list[Grid]:
    try:
        archive = email.message_from_bytes(content.removeprefix(b"\xef\xbb\xbf").lstrip())
        parts = [part for part in archive.walk() if part.get_content_type() in ("text/html", "text/css")]
    except RecursionError:
        raise damaged() from None
    # Some programs leave out the last boundary, but not the end of the last page.
    is_unclosed = any(isinstance(defect, CloseBoundaryNotFoundDefect) for defect in archive.defects)
    texts = {part: _text(part, options) for part in parts}
    pages = {part: text for part, text in texts.items() if part.get_content_type() == "text/html"}
    css = "\n".join(text for part, text in texts.items() if part not in pages)
    names = {_file(link): html.unescape(name) for text in pages.values() for name, link in _SHEET.findall(text)}
    files = {part: _file(str(part.get("Content-Location", ""))) for part in pages}
    if is_unclosed and (names.keys() - files.values() or not all("</html>" in one.lower() for one in pages.values())):
        raise damaged()
    grids: list[Grid] = []
    cells = 0
    for part, text in pages.items():
        if not files[part].startswith("tabstrip") and "<frameset" not in text:
            name = names.get(files[part]) or (str(len(grids) + 1) if len(pages) > 1 else "")
            if grid := read_web_page(text, name, css, cells):
                grid.format, cells = "mhtml", cells + grid.size
                grids.append(grid)
    return grids


def _file(link: str) -> str:
    return re.split(r"[/\\]", link.strip())[-1].lower()


def _text(part: Part, options: Options) -> str:
    content = part.get_payload(decode=True)
    if not isinstance(content, bytes) or not content.strip():
        return ""
    try:
        return decode(Source("", content), options, part.get_content_charset() or "")[0]
    except ReadError:
        raise damaged() from None
