"""ZIP archives as programs write them: with junk around them, and their parts named in any case or with any slash."""

import io
import posixpath
import re
from urllib.parse import unquote
from zipfile import ZipFile

FIRST_ENTRY, LAST_RECORD = b"PK\x03\x04", b"PK\x05\x06"
_ENTRY_SIZE, _LAST_RECORD_SIZE = 30, 22
_LONGEST_COMMENT = 0xFFFF


def open_archive(content: bytes) -> ZipFile:
    """A web server may add a whole page after the file, which is more than `zipfile` looks past."""
    end = content.rfind(LAST_RECORD) + _LAST_RECORD_SIZE
    archive = ZipFile(io.BytesIO(content[:end] if len(content) - end > _LONGEST_COMMENT else content))
    for entry in archive.infolist():  # Each name is written twice, and not always alike.
        start = entry.header_offset + _ENTRY_SIZE
        name = content[start : start + len(entry.orig_filename)].decode("cp437")
        if name != entry.orig_filename and _plain(name) == _plain(entry.orig_filename):
            entry.orig_filename = name
    return archive


def _plain(name: str) -> str:
    return posixpath.normpath(re.sub(r"[\\/]+", "/", f"/{unquote(name)}")).lower()


class Parts:
    def __init__(self, archive: ZipFile) -> None:
        self._stored = {_plain(name): name for name in archive.namelist()}
        self.has_twins = len(self._stored) < len(archive.namelist())

    def find(self, *names: str) -> str:
        """The stored name of the first of these that the archive holds, or ""."""
        return next((self._stored[name] for name in map(_plain, names) if name in self._stored), "")

    def beside(self, part: str, name: str) -> str:
        """The part that a link from `part` names. Some programs write a link from the root without its slash."""
        relative = f"{posixpath.dirname(_plain(part))}/{name}"
        return self.find(name, relative) if name.startswith(("/", "\\")) else self.find(relative, name)

    def links_of(self, part: str) -> str:
        return self.beside(part, f"./_rels/{posixpath.basename(_plain(part))}.rels")

    def ending_in(self, name: str) -> str:
        """The only part of that name, in whichever folder, or ""."""
        found = [stored for plain, stored in self._stored.items() if plain.endswith(_plain(name))]
        return found[0] if len(found) == 1 else ""
