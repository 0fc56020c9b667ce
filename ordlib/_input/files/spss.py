"""An SPSS or Stata data file, with its value labels and its declared missing values."""

import io
import re
import struct
from collections.abc import Callable
from functools import partial
from math import ceil
from typing import Any

import numpy as np

from ..._faults import Fault, Setting
from .grid import optional_package
from .rows import MAX_CELLS, MAX_ROWS, check_shape, tidy
from .sheet import Sheet
from .text import check_size

_CELLS_AT_ONCE = 5_000_000  # pyreadstat makes an object of every value


def program_of(source: bytes | str) -> str:
    """The program whose file starts with these bytes: "SPSS", "Stata" or neither."""
    if isinstance(source, str):
        return ""
    if source.startswith((b"$FL2", b"$FL3")):
        return "SPSS"
    # Until Stata 13, a file began with the numbers of its format and its byte order.
    return "Stata" if re.match(rb"<stata_dta>|[h-s][\x01\x02]\x01", source) else ""


def read_labelled(data: bytes, encoding: str | None) -> Sheet:
    """Read a .sav, .zsav or .dta file. Its cases are numbered from 1, as its program shows them."""
    check_size(len(data))
    program = program_of(data)
    kind = "an SPSS file" if program == "SPSS" else "a Stata file"
    read = partial(_read, optional_package("pyreadstat", kind), program, data, encoding=encoding)
    _, about = read(metadataonly=True)
    names, n = about.column_names, about.number_rows
    check_size(_unpacked_size(data), " when unpacked")
    if names and not n:  # Not every program records it.
        most = min(MAX_ROWS, MAX_CELLS // len(names))
        n = len(read(usecols=names[:1], row_limit=most + 1)[0][names[0]])
    if not names or not n:
        raise Fault(f"There are no data: the {program} file has no cases.")
    check_shape(n, len(names))

    cells, codes, numeric, exact = {}, {}, set(), set()
    step = max(1, _CELLS_AT_ONCE // n)
    for start in range(0, len(names), step):
        for name, values in read(usecols=names[start : start + step])[0].items():
            stored = about.readstat_variable_types[name]
            is_valid = partial(_is_valid, about.missing_ranges.get(name, []), stored)
            texts = {value: _as_text(value, stored) for value in set(values) if is_valid(value)}
            labels = _labels(about.variable_value_labels.get(name, {}), is_valid)
            if labels and stored != "string":
                codes[name] = {labels[code]: code for code in sorted(labels)}
            if labels and texts.keys() <= labels.keys():
                texts = labels
            else:
                numeric.add(name)
                exact |= {t for value, t in texts.items() if isinstance(value, float) and "." in t}
            cells[name] = tuple([texts.get(value, "") for value in values])
    return Sheet(
        cells,
        list(range(1, n + 1)),
        kind=kind,
        questions={name: tidy(text) for name, text in about.column_names_to_labels.items() if text},
        exact=frozenset(exact),
        codes=codes,
        numeric=frozenset(numeric),
        weight=_weight(data, about.variable_storage_width) if program == "SPSS" else "",
    )


def _read(pyreadstat: Any, program: str, data: bytes, **options: Any) -> Any:
    try:
        if program == "Stata":  # Its own missing values, .a to .z, come as None.
            return pyreadstat.read_dta(io.BytesIO(data), output_format="dict", **options)
        return pyreadstat.read_sav(
            io.BytesIO(data), user_missing=True, output_format="dict", **options
        )
    except MemoryError:
        raise
    except Exception as error:
        raise Fault(
            f"The {program} file cannot be read ({error}). It may be damaged or incomplete.",
            f"Open it in {program} and save the data as CSV. If its text is at fault, ",
            Setting("encoding"),
            ".",
        ) from error


def _byte_order(data: bytes) -> str:
    return "<" if data[64] else ">"  # from the header's layout code, which is 2 or 3


def _weight(data: bytes, widths: dict[str, int]) -> str:
    """The header gives the weight's place in a case, counted in slots of 8 bytes from 1."""
    (wanted,) = struct.unpack(f"{_byte_order(data)}i", data[76:80])
    place = 1
    for name, width in widths.items():
        if place == wanted:
            return name
        parts = (width - 1) // 252 if width > 255 else 0  # Each 252 bytes of long text take 256.
        place += 32 * parts + ceil((width - 252 * parts) / 8)
    return ""


def _unpacked_size(data: bytes) -> int:
    """A .zsav file ends with the place and the size, when unpacked, of its last block."""
    if not data.startswith(b"$FL3"):
        return len(data)
    place, packed_place, size, packed_size = struct.unpack(f"{_byte_order(data)}qqii", data[-24:])
    if not 0 < packed_place < packed_place + packed_size < len(data):
        raise Fault("The SPSS file is damaged or incomplete. Save it again from SPSS.")
    return int(place + size)


def _is_valid(missing: list[dict[str, Any]], stored: str, value: Any) -> bool:
    """Whether a value is present. Stata labels the missing values of numbers by their letters."""
    if value in (None, "") or value != value or (isinstance(value, str) and stored != "string"):
        return False
    return not any(
        type(span["lo"]) is type(value) and span["lo"] <= value <= span["hi"] for span in missing
    )


def _as_text(value: Any, stored: str) -> str:
    """Stata's 32-bit 0.1 is written as it was typed, so that it ties with any other 0.1."""
    if not isinstance(value, float):
        return tidy(str(value))
    return str(np.float32(value) if stored == "float" and value % 1 else value).removesuffix(".0")


def _labels(declared: dict[Any, str], is_valid: Callable[[Any], bool]) -> dict[Any, str]:
    """The labels of the valid codes, or none if they do not tell those codes apart."""
    labels = {code: tidy(label) for code, label in declared.items() if is_valid(code)}
    labels = {code: label for code, label in labels.items() if label not in ("", ".")}
    return labels if len(set(labels.values())) == len(labels) else {}
