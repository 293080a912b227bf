"""Finds the parts of an .xlsx archive, and reads what its styles and texts say beyond the values."""

import html
import io
import posixpath
import re
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import NamedTuple
from zipfile import ZipFile, ZipInfo

from defusedxml.ElementTree import fromstring

from . import limits
from .looks import PLAIN, Look, Run, SeenText, as_seen, look_of

NS = rb"(?:\w+:)?"
"""This matches the namespace prefix that a tag may have."""
_USUAL_TEXTS = "xl/sharedstrings.xml"
_BUILT_IN_FORMATS = {b"9": "0%", b"10": "0.00%"}
_STRUCK = re.compile(rb"""<%bstrike(?![^>]*val=["'](?:0|false))""" % NS)


class Element(NamedTuple):
    """An element is given as its whole XML, and as the two parts of that."""

    xml: bytes
    attributes: bytes
    content: bytes


def elements(name: bytes, xml: bytes) -> Iterator[Element]:
    """Find the elements of this name by a pattern. A parser would need ten times the memory."""
    pattern = rb"<%b%b(\s[^>]*?)?(?:/>|>(.*?)</%b%b>)" % (NS, name, NS, name)
    for match in re.finditer(pattern, xml, re.DOTALL):
        yield Element(match[0], match[1] or b"", match[2] or b"")


def attribute(name: bytes, attributes: bytes) -> bytes:
    """Return the value of the first attribute that the pattern ``name`` matches, or nothing."""
    match = re.search(rb"""\s%b=(["'])(.*?)\1""" % name, attributes)
    return match[2] if match else b""


def content_of(name: bytes, xml: bytes) -> bytes:
    """Return the content of the first element of this name, or nothing."""
    return next((element.content for element in elements(name, xml)), b"")


def has_runs(xml: bytes) -> bool:
    """Tell whether some part of a text may be raised or struck out."""
    return b"superscript" in xml or bool(b"strike" in xml and _STRUCK.search(xml))


def rich_text(xml: bytes) -> SeenText:
    """Read a text that is stored as runs in different fonts."""
    runs = []
    for run in elements(b"r", xml):
        text = html.unescape(content_of(b"t", run.content).decode())
        runs.append(Run(text, struck=bool(_STRUCK.search(run.content)), raised=b"superscript" in run.content))
    return as_seen(runs)


class SheetPart(NamedTuple):
    """The workbook lists a sheet with this."""

    entry: Callable[[], ZipInfo]
    """Call this for the sheet's entry in the archive. A broken link then fails only if the sheet is needed."""
    is_hidden: bool


class Parts:
    """Finds a workbook's parts by its links, wherever they lie in the archive."""

    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive
        self._entries = {entry.filename.replace("\\", "/").lower(): entry for entry in archive.infolist()}
        held = [entry for name, entry in self._entries.items() if re.search(r"(strings|styles|workbook)\.xml", name)]
        limits.check_unpacked(sum(entry.file_size for entry in held), limits.HELD_BYTES)
        self.index = fromstring(self._read("xl/workbook.xml"))
        self._paths = self._linked_paths()
        # Read now for their checksums: damage that leaves the XML well formed would change a name unnoticed.
        self._texts = self._read(self._paths.get("sharedStrings", ""))
        self._styles = self._read(self._paths.get("styles", ""))

    def _read(self, path: str) -> bytes:
        if path not in self._entries:
            return b""
        limits.check_unpacked(self._entries[path].file_size, limits.HELD_BYTES)
        return self.archive.read(self._entries[path])

    def _linked_paths(self) -> dict[str, str]:
        """Return the path of each part, both under the id of its link and under its kind, such as “styles”."""
        paths = {}
        for link in fromstring(self._read("xl/_rels/workbook.xml.rels")):
            path = posixpath.normpath(posixpath.join("/xl", link.get("Target"))).lstrip("/").lower()
            kind = link.get("Type").rpartition("/")[2]
            paths[link.get("Id")] = path
            paths[kind] = path
        return paths

    def sheets(self) -> dict[str, SheetPart]:
        """Return the sheets by name."""
        sheets = {}
        for node in self.index.iterfind("{*}sheets/{*}sheet"):
            link = next(value for key, value in node.items() if key.endswith("}id"))
            is_hidden = node.get("state", "visible") != "visible"
            sheets[node.get("name")] = SheetPart(partial(self._linked_entry, link), is_hidden)
        return sheets

    def _linked_entry(self, link: str) -> ZipInfo:
        return self._entries[self._paths[link]]

    def for_calamine(self, content: bytes) -> io.BytesIO:
        """Return the file with its shared texts in their usual place, since calamine looks nowhere else."""
        file = io.BytesIO(content)
        if self._texts and _USUAL_TEXTS not in self._entries:
            with ZipFile(file, "a") as archive:
                archive.writestr("xl/sharedStrings.xml", self._texts)
            file.seek(0)
        return file

    @cached_property
    def looks(self) -> dict[bytes, Look]:
        """Return the looks that are not plain, by the number of their style."""
        formats = dict(_BUILT_IN_FORMATS)
        for number_format in elements(b"numFmt", content_of(b"numFmts", self._styles)):
            code = html.unescape(attribute(b"formatCode", number_format.attributes).decode())
            formats[attribute(b"numFmtId", number_format.attributes)] = code
        fonts = elements(b"font", content_of(b"fonts", self._styles))
        struck_fonts = {b"%d" % number for number, font in enumerate(fonts) if _STRUCK.search(font.xml)}
        looks = {}
        for number, style in enumerate(elements(b"xf", content_of(b"cellXfs", self._styles))):
            code = formats.get(attribute(b"numFmtId", style.attributes), "")
            look = look_of(code, struck=attribute(b"fontId", style.attributes) in struck_fonts)
            if look != PLAIN:
                looks[b"%d" % number] = look
        return looks

    @cached_property
    def rich_texts(self) -> dict[bytes, SeenText]:
        """Return the shared texts with a part that is raised or struck out, by their number."""
        if not has_runs(self._texts):
            return {}
        texts = enumerate(elements(b"si", self._texts))
        return {b"%d" % number: rich_text(text.xml) for number, text in texts if has_runs(text.xml)}
