"""Bytes to text."""

import codecs
import re
import unicodedata

from figures.messages import Message
from sheets.options import NO_OPTIONS, Options
from sheets.source import Source

# UTF-32's mark begins like UTF-16's, so it goes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Excel's "CSV", "CSV (MS-DOS)" and "CSV (Macintosh)". A few Spanish letters tell them apart.
_CODE_PAGES = ("cp1252", "cp850", "mac_roman")
_SPANISH_IN_WORD = re.compile("(?<=[a-z])[áéíóúñü]|[áéíóúñü](?=[a-z])|(?<=[A-Z])[ÁÉÍÓÚÑÜ]")
_UTF8_LATIN_LETTER = re.compile(rb"\xc3[\x80-\xbf]")
_DOS_RULE = re.compile(rb"\xc4{8}|\xcd{8}")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_DECLARED = re.compile(rb"""\s*<.{0,4000}?(?:charset|encoding)=["']?([\w-]+)""", re.IGNORECASE | re.DOTALL)
_SAMPLE = 256 * 1024
_STRAY_BYTES = "sheets.cp1252"


def _as_cp1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_STRAY_BYTES, _as_cp1252)


def decode_text(source: Source, options: Options = NO_OPTIONS) -> str:
    """The text of a file in UTF-8, UTF-16 or a Western code page, without its byte-order mark."""
    return decode(source, options)[0]


def decode(source: Source, options: Options, declared: str = "") -> tuple[str, str]:
    """The text and the name of its encoding. Programs often declare the wrong one, so UTF-8 is tried first."""
    source.check_size()
    marked = next((name for mark, name in _MARKS if source.content.startswith(mark)), None)
    encoding = marked or options.encoding or _detect(source.content, declared)
    errors = "strict" if options.encoding or encoding.startswith(("utf-16", "utf-32")) else _STRAY_BYTES
    try:
        text = source.content.removeprefix(codecs.BOM_UTF8).decode(encoding, errors)
    except LookupError:
        raise source.error(Message("The encoding “{encoding}” is not known.", encoding=encoding)) from None
    except UnicodeError:
        message = Message("The file is not valid {encoding} text: it may be cut short or damaged.", encoding=encoding)
        raise source.error(message) from None
    sample = text[:_SAMPLE].rstrip("\x00")
    if len(_CONTROL.findall(sample)) > max(2, len(sample) // 20):
        raise source.error(Message("This type of file cannot be read: it is neither text nor a workbook."))
    # Fixed-width exports pad with NUL, DOS ends a file with Ctrl-Z, and joined files keep their marks.
    for debris in "\x00\x1a\ufeff":
        text = text.replace(debris, "")
    if not text.strip():
        raise source.error(Message("The file is empty."))
    return unicodedata.normalize("NFC", text), encoding


def _detect(content: bytes, declared: str) -> str:
    head = content[:1000]
    for offset, encoding in enumerate(("utf-16-be", "utf-16-le")):
        if head[offset::2].count(0) > len(head) * 0.4:
            return encoding
    try:
        content.decode()
    except UnicodeDecodeError:
        if not _UTF8_LATIN_LETTER.search(content):
            sample = content[:_SAMPLE]
            if page := _declared_page(declared or ((found := _DECLARED.match(sample)) and found[1].decode()) or ""):
                return page
            if _DOS_RULE.search(sample):
                return "cp850"
            return max(_CODE_PAGES, key=lambda page: len(_SPANISH_IN_WORD.findall(sample.decode(page, "replace"))))
    return "utf-8"


def _declared_page(name: str) -> str:
    """A code page that detection would not find. What is called Latin-1 is cp1252 in practice."""
    try:
        page = codecs.lookup(name).name
    except (LookupError, ValueError):
        return ""
    return page if re.fullmatch(r"cp(125\d|437|85\d)|iso8859-(?!1$)\d+|mac-roman", page) else ""
