"""A printed report's lines."""

import re

from sheets.limits import MAX_HEADING_ROWS, MAX_ROWS, too_many_rows

# Printers' commands take no room on the paper.
_UNPRINTED = re.compile(r"\x1b(?:[&(][a-z\d.]{1,20}[A-Z]|\[[\d;]*m|[@EFGHMP02])|[\x01-\x08\x0b-\x1f]")
_BREAK = re.compile(r"\r*\n|\r|(?<=[^\r\n\f])\f(?![\r\n])")


def lines_of(text: str) -> list[str]:
    lines = _BREAK.split(text.rstrip(), MAX_ROWS + MAX_HEADING_ROWS)
    if len(lines) > MAX_ROWS + MAX_HEADING_ROWS:
        raise too_many_rows()
    return [_UNPRINTED.sub("", line).replace("\N{NO-BREAK SPACE}", " ").rstrip() for line in lines]
