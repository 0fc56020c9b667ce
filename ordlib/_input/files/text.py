"""From a file's bytes to its text."""

import codecs
import re

from ..._faults import Fault, Setting, doubt

MAX_BYTES = 100_000_000

_OTHER_FORMATS = {
    (b"\xd0\xcf\x11\xe0",): "an old Excel workbook (.xls)",
    (b"\x1f\x8b",): "compressed (.gz, .rds or .RData)",
    (b"%PDF", b"{\\rtf"): "a document (.pdf or .rtf)",
    (b"<?xml", b"<html", b"<!DOCTYPE", b"<!doctype"): "a web page or XML",
}
_BYTE_ORDER_MARKS = {
    (codecs.BOM_UTF8,): "utf-8",
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
}
_SAVE_AS_CSV = "Open it in the program that made it and save the data as CSV."
_NAME_THE_ENCODING = (
    Setting("encoding"),
    " to say how the file was saved, such as 'cp1252' (Western European), 'cp1250' (Central "
    "European), 'cp1251' (Cyrillic) or 'gbk' (Chinese).",
)


def check_size(size: int, when: str = "") -> None:
    """Refuse data too large to hold in memory as cells."""
    if size > MAX_BYTES:
        raise Fault(
            f"The data are over the limit of {MAX_BYTES // 10**6} MB{when}. "
            "Save a copy with only the columns that you need."
        )


def decode(data: bytes, encoding: str | None = None) -> str:
    """Return a file's text, or say why it has none."""
    if _is_encrypted(data):
        raise Fault(
            "The file is encrypted. Open it with its password, and save a copy without one."
        )
    for signatures, kind in _OTHER_FORMATS.items():
        if data.startswith(signatures):
            raise Fault(f"The file is {kind}, not a CSV file. {_SAVE_AS_CSV}")
    encoding = encoding or _evident_encoding(data)
    if encoding is None and re.search(rb"[\x01-\x08]|\x00{64}", data[:4096]):
        raise Fault(f"The file holds binary data, not text. {_SAVE_AS_CSV}")
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise Fault(f"The encoding {encoding!r} is unknown.", *_NAME_THE_ENCODING) from None
    except UnicodeDecodeError as error:
        line = len(data[: error.start + 1].splitlines())
    problem = f"Line {line} is not {encoding or 'UTF-8'} text"
    # Western text has accents among plain letters. Other alphabets come out as runs of accents.
    western = data.decode("cp1252", errors="replace")
    partly_utf8 = not data.decode("utf-8", errors="ignore").isascii()
    if encoding or partly_utf8 or re.search(r"\ufffd|[^\x00-\x7f]{4}", western):
        raise Fault(f"{problem}.", "Save the file as CSV UTF-8, or ", *_NAME_THE_ENCODING)
    doubt(
        f"{problem}, so the file was read as Western European.",
        "If labels look wrong, save the file as CSV UTF-8, or ",
        *_NAME_THE_ENCODING,
    )
    return western


def _is_encrypted(data: bytes) -> bool:
    workbook = data.startswith(b"\xd0\xcf") and "EncryptedPackage".encode("utf-16-le") in data
    return workbook or data[8:20] == b"ENCRYPTEDSAV"


def _evident_encoding(data: bytes) -> str | None:
    for marks, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(marks):
            return encoding
    # In UTF-16, one of the two bytes of every digit and delimiter is zero.
    start = data[:4096]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
