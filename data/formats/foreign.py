"""Names the kinds of file that are not read, whatever their ending says, and how to save each so that it is."""

import re
from collections.abc import Iterable

from ...language import Message, msg
from ..faults import Refusal

_SAVE = msg("Open it in Excel, choose File, Save As, and pick the type “Excel Workbook (*.xlsx)”.")
_COPY = msg("Copy its tables into an Excel workbook.")
_UNPACK = msg("Unpack it, and give the workbook or the folder that it holds.")

_STARTS = (
    (rb"(?!.*<html)<.*urn:schemas-microsoft-com:office:spreadsheet", "XML Spreadsheet 2003", _SAVE),
    (rb"<.*<office:document", "Flat OpenDocument (.fods)", _SAVE),
    (rb"MIME-Version:", "MHTML", _SAVE),
    (rb"(?=<).*<(!doctype html|html|table|meta|body)\b", "HTML", _SAVE),
    (rb"<\?xml", "XML", _SAVE),
    (rb"(?-i:ID;P[A-Z]*(;|\r))", "SYLK", _SAVE),
    (rb"[\x03\x30\x83\x8b\xf5].?[\x01-\x0c][\x01-\x1f].*[\x01-\x03\x05-\x08]", "dBASE (.dbf)", _SAVE),
    (rb"\x09[\x02\x04\x08]?[\x04\x06\x08\x10][\x02-\x10]", "Excel 2–4", _SAVE),
    (rb"MOXCEL", "1C (.mxl)", msg("Open it in 1C, and save it as an Excel workbook (.xlsx).")),
    (rb"%PDF-", "PDF", _COPY),
    (rb"\{\\rtf", "RTF", _COPY),
    (rb"Rar!|7z\xbc\xaf|\x1f\x8b", "RAR, 7z, gzip", _UNPACK),
)
"""Each entry has a pattern for a file's first bytes (less the zeros of UTF-16), its kind, and the remedy."""

_PARTS = (
    (r"xl/workbook\.bin", "Excel Binary Workbook (.xlsb)", _SAVE),
    (r"word/document\.xml", "Word", _COPY),
    (r"index/document\.iwa", "Numbers", msg("In Numbers, choose File, Export To, Excel.")),
    (r".*\.(csv|xlsx?|ods)", "ZIP", _UNPACK),
)
"""Each entry has a pattern for the name of a part in a ZIP archive, the archive's kind, and the remedy."""


def _foreign(kind: str, remedy: Message) -> Refusal:
    return Refusal(msg("By its content this file is {kind}, which is not read.", kind=kind), remedy)


def _is_lock_file(name: str, content: bytes) -> bool:
    if name.startswith(("~$", ".~lock.")) and len(content) < 1000:
        return True
    # Excel's holds a user's name twice, each time after its length: the second time in UTF-16 from byte 57.
    return len(content) in (162, 165) and 0 < content[0] == content[55] < 55 and content[56] == 0


def check_not_foreign(name: str, content: bytes) -> None:
    """Refuse a lock file, and a file whose first bytes show a kind that is not read."""
    if _is_lock_file(name, content):
        problem = msg("This is the lock file that Excel keeps beside an open workbook. It holds no data.")
        workbook_name = re.sub(r"^(~\$|\.~lock\.)|#$", "", name)
        if workbook_name == name:
            raise Refusal(problem, msg("Give the workbook itself."))
        raise Refusal(problem, msg("Give the workbook itself, “{name}”.", name=workbook_name))
    start = content[:4000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \r\n")
    for pattern, kind, remedy in _STARTS:
        if re.match(pattern, start, re.DOTALL | re.IGNORECASE):
            raise _foreign(kind, remedy)


def check_archive_not_foreign(names: Iterable[str]) -> None:
    """Refuse a ZIP archive whose parts show that it is something other than an .xlsx."""
    names = [name.replace("\\", "/").lower() for name in names]
    if "xl/workbook.xml" in names:
        return
    for pattern, kind, remedy in _PARTS:
        if any(re.fullmatch(pattern, name) for name in names):
            raise _foreign(kind, remedy)
