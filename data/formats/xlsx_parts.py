"""The parts of an .xlsx archive, and what its styles and texts say beyond the values."""

import html
import io
import posixpath
import re
from collections.abc import Callable, Iterator
from functools import cached_property
from zipfile import ZipFile, ZipInfo

from defusedxml.ElementTree import fromstring

from . import limits
from .looks import PLAIN, Look, Run, as_seen, look_of

NS = rb"(?:\w+:)?"
_USUAL_TEXTS = "xl/sharedstrings.xml"
_BUILT_IN = {b"9": "0%", b"10": "0.00%"}
_STRUCK = re.compile(rb"""<%bstrike(?![^>]*val=["'](?:0|false))""" % NS)


def elements(name: bytes, xml: bytes) -> Iterator[re.Match[bytes]]:
    """Each with its attributes and its content. A parser would need ten times the memory."""
    return re.finditer(rb"<%b%b(\s[^>]*?)?(?:/>|>(.*?)</%b%b>)" % (NS, name, NS, name), xml, re.DOTALL)


def attribute(name: bytes, attributes: bytes | None) -> bytes:
    found = re.search(rb"""\s%b=(["'])(.*?)\1""" % name, attributes or b"")
    return found[2] if found else b""


def content_of(name: bytes, xml: bytes) -> bytes:
    return next((found[2] or b"" for found in elements(name, xml)), b"")


def has_runs(xml: bytes) -> bool:
    """Whether some part of a text may be raised or struck out."""
    return b"superscript" in xml or bool(b"strike" in xml and _STRUCK.search(xml))


def rich_text(xml: bytes) -> tuple[str, bool]:
    runs = (found[2] or b"" for found in elements(b"r", xml))
    return as_seen(
        Run(html.unescape(content_of(b"t", run).decode()), bool(_STRUCK.search(run)), b"superscript" in run)
        for run in runs
    )


class Parts:
    """Found by the workbook's links, wherever they lie in the archive."""

    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive
        self._entries = {entry.filename.replace("\\", "/").lower(): entry for entry in archive.infolist()}
        held = [entry for name, entry in self._entries.items() if re.search(r"(strings|styles|workbook)\.xml", name)]
        limits.check_unpacked(sum(entry.file_size for entry in held), limits.HELD_BYTES)
        self.index = fromstring(self._read("xl/workbook.xml"))
        links = fromstring(self._read("xl/_rels/workbook.xml.rels"))
        self._paths = {
            name: posixpath.normpath(posixpath.join("/xl", link.get("Target"))).lstrip("/").lower()
            for link in links
            for name in (link.get("Id"), link.get("Type").rpartition("/")[2])
        }
        # Read now for their checksums: damage that leaves the XML well formed would change a name unnoticed.
        self._texts, self._styles = (self._read(self._paths.get(kind, "")) for kind in ("sharedStrings", "styles"))

    def _read(self, path: str) -> bytes:
        if path not in self._entries:
            return b""
        limits.check_unpacked(self._entries[path].file_size, limits.HELD_BYTES)
        return self.archive.read(self._entries[path])

    def sheets(self) -> dict[str, tuple[Callable[[], ZipInfo], bool]]:
        """By name, where each is and whether it is hidden."""
        found = {}
        for node in self.index.iterfind("{*}sheets/{*}sheet"):
            link = next(value for key, value in node.items() if key.endswith("}id"))
            found[node.get("name")] = self._entry_for(link), node.get("state", "visible") != "visible"
        return found

    def _entry_for(self, link: str) -> Callable[[], ZipInfo]:
        return lambda: self._entries[self._paths[link]]

    def for_calamine(self, content: bytes) -> io.BytesIO:
        """It looks for the shared texts in their usual place only."""
        file = io.BytesIO(content)
        if self._texts and _USUAL_TEXTS not in self._entries:
            with ZipFile(file, "a") as archive:
                archive.writestr("xl/sharedStrings.xml", self._texts)
            file.seek(0)
        return file

    @cached_property
    def looks(self) -> dict[bytes, Look]:
        """By the number of the style, those that are not plain."""
        formats = _BUILT_IN | {
            attribute(b"numFmtId", found[1]): html.unescape(attribute(b"formatCode", found[1]).decode())
            for found in elements(b"numFmt", content_of(b"numFmts", self._styles))
        }
        fonts = elements(b"font", content_of(b"fonts", self._styles))
        struck = {b"%d" % i for i, font in enumerate(fonts) if _STRUCK.search(font[0])}
        looks = (
            look_of(formats.get(attribute(b"numFmtId", style[1]), ""), attribute(b"fontId", style[1]) in struck)
            for style in elements(b"xf", content_of(b"cellXfs", self._styles))
        )
        return {b"%d" % i: look for i, look in enumerate(looks) if look != PLAIN}

    @cached_property
    def rich_texts(self) -> dict[bytes, tuple[str, bool]]:
        """By the number of the shared text, those with a part that is raised or struck out."""
        texts = elements(b"si", self._texts if has_runs(self._texts) else b"")
        return {b"%d" % i: rich_text(text[0]) for i, text in enumerate(texts) if has_runs(text[0])}
