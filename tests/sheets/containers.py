"""Ways in which programs pack a workbook that Excel still opens. Each takes and gives the file's bytes."""

import io
import re
import zipfile

SHEET, BOOK, STRINGS = "xl/worksheets/sheet1.xml", "xl/workbook.xml", "xl/sharedStrings.xml"
STYLES, LINKS, TYPES = "xl/styles.xml", "xl/_rels/workbook.xml.rels", "[Content_Types].xml"


def repacked(rename=lambda name: name, edit=lambda xml: xml, only=None):
    """A part whose new name is None is left out."""

    def change(content):
        output = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as new:
            for name in filter(rename, old.namelist()):
                new.writestr(rename(name), edit(old.read(name)) if not only or name in only else old.read(name))
        return output.getvalue()

    return change


def rewritten(pattern, replacement, *parts):
    return repacked(edit=lambda xml: re.sub(pattern, replacement, xml), only=parts)


def without(*parts):
    return repacked(lambda name: None if name in parts else name)


def moved(old, new, target=None):
    """`target` is how the links name the new place."""
    pattern = rb'Target="[^"]*%b"' % old.rpartition("/")[2].encode()
    link = f'Target="{target or "/" + new}"'.encode()
    return repacked(lambda name: name.replace(old, new), lambda xml: re.sub(pattern, link, xml))


def _strict(xml):
    xml = xml.replace(b"schemas.openxmlformats.org/spreadsheetml/2006/", b"purl.oclc.org/ooxml/spreadsheetml/")
    return xml.replace(b"schemas.openxmlformats.org/officeDocument/2006/", b"purl.oclc.org/ooxml/officeDocument/")


def _prefixed(xml):
    return re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x=")


def _encoded(name):
    return lambda xml: xml.decode().replace('encoding="UTF-8"', f'encoding="{name}"').encode(name)


def _inline_strings(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        texts = re.findall(rb"<si>(.*?)</si>", archive.read(STRINGS), re.DOTALL)
    inline = rewritten(rb't="s"><v>(\d+)</v>', lambda use: b't="inlineStr"><is>%b</is>' % texts[int(use[1])], SHEET)
    return without(STRINGS)(inline(content))


ODD_CONTAINERS = {
    "backslashes": repacked(lambda name: name.replace("/", "\\")),
    "backslashes in links": rewritten(rb"worksheets/sheet", rb"worksheets\\sheet", LINKS),
    "capitals": repacked(str.upper),
    "small letters": repacked(str.lower),
    "leading slashes": repacked(lambda name: f"/{name}"),
    "leading dots": repacked(lambda name: f"./{name}"),
    "inside a folder": repacked(lambda name: f"Mayor/{name}"),
    "links from the root": rewritten(rb'Target="', b'Target="/xl/', LINKS),
    "links from the root without a slash": rewritten(rb'Target="', b'Target="xl/', LINKS),
    "no content types": without(TYPES),
    "odd content types": rewritten(rb'ContentType="[^"]*"', b'ContentType="text/xml"', TYPES),
    "no links at the root": without("_rels/.rels"),
    "no links from the workbook": without(LINKS),
    "strings elsewhere": moved(STRINGS, "texts.xml", "../texts.xml"),
    "styles elsewhere": moved(STYLES, "xl/look/styles2.xml"),
    "sheet elsewhere": moved(SHEET, "hoja uno.xml", "/hoja%20uno.xml"),
    "workbook by another name": repacked(
        lambda name: name.replace("workbook.xml", "libro.xml"), lambda xml: xml.replace(b"workbook.xml", b"libro.xml")
    ),
    "workbook at the root": repacked(lambda name: name.removeprefix("xl/"), lambda xml: xml.replace(b"xl/", b"")),
    "strict": repacked(edit=_strict),
    "prefixes": repacked(edit=_prefixed, only=(SHEET, BOOK, STRINGS, STYLES, LINKS)),
    "another prefix for links": rewritten(rb"\br(?=:id)|(?<=xmlns:)r\b", b"d3p1", BOOK),
    "small dimension": rewritten(rb'<dimension ref="[^"]*"', b'<dimension ref="A1"', SHEET),
    "whole-sheet dimension": rewritten(rb'<dimension ref="[^"]*"', b'<dimension ref="A1:XFD1048576"', SHEET),
    "backward dimension": rewritten(rb'<dimension ref="[^"]*"', b'<dimension ref="C9:A1"', SHEET),
    "senseless dimension": rewritten(rb'<dimension ref="[^"]*"', b'<dimension ref="A1:@0"', SHEET),
    "empty dimension": rewritten(rb'<dimension ref="[^"]*"', b'<dimension ref=""', SHEET),
    "rows without numbers": rewritten(rb'<row r="\d+"', b"<row", SHEET),
    "wrong count of strings": rewritten(rb'uniqueCount="\d+"', b'uniqueCount="1"', STRINGS),
    "style with no number format": rewritten(rb'<xf numFmtId="0"', b"<xf", STYLES),
    "inline strings": _inline_strings,
    "byte-order marks": repacked(edit=lambda xml: b"\xef\xbb\xbf" + xml),
    "blank lines before the XML": repacked(edit=lambda xml: b"\r\n" + xml),
    "UTF-16": repacked(edit=_encoded("UTF-16")),
    "Latin-1": repacked(edit=_encoded("ISO-8859-1"), only=(SHEET, BOOK, STRINGS)),
    "entries dated otherwise than the index": lambda content: re.sub(rb"(?s)(PK\x03\x04.{6})..", rb"\1AA", content),
    "entries named otherwise than the index": lambda content: content.replace(
        b"xl/worksheets/", b"xl\\worksheets\\", 1
    ),
    "junk before": lambda content: b"\xef\xbb\xbf\r\n<b>Notice</b>: undefined index\n" + content,
    "junk after": lambda content: content + b"<html>" + b"<p>Informe</p>" * 9000 + b"</html>",
}
