"""Call the reading library, and word its remedies as the form's controls."""

import re
import sys
import warnings
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any, TypeVar

from ..._faults import Advice, Setting
from ..._input.files.formats import read_grid
from .._framework.data_controls import File
from ._form import (
    DELIMITERS,
    HEADERS,
    REPEATED,
    VALUES,
    Form,
    label,
    listed,
    located,
    quoted,
)

T = TypeVar("T")


def as_control(setting: Setting) -> str:
    """The form's wording of a setting."""
    option, value = setting.option, setting.value
    if option == "case":
        return f"set {label('design')} to {quoted(REPEATED)}"
    if value is None or option == "recode":
        return f"use {located({'where': 'filter', 'missing': 'recode'}.get(option, option))}"
    if option in ("header", "delimiter"):
        choices: dict[str, Any] = {**HEADERS, **DELIMITERS}
        return f"set {located(option)} to {quoted(next(x for x in choices if choices[x] == value))}"
    if option == "missing":
        marks = listed(quoted(str(mark)) for marks in value.values() for mark in marks)
        return f"mark {marks} as missing under {quoted(VALUES)}"
    if option == "where":
        return f"choose {listed(map(quoted, value))} for {located('filter')}"
    values = list(map(str, value if isinstance(value, list) else [value]))
    if option == "skip":
        return f"add {listed(values)} to {located(option)}"
    return f"pick {listed(map(quoted, values))} for {located(option)}"


def worded(message: Exception) -> str:
    return message.worded(as_control) if isinstance(message, Advice) else str(message)


def attempt(read: Callable[[], T]) -> tuple[T, list[str]]:
    """What was read, and the warnings that came with it."""
    with warnings.catch_warnings(record=True, action="always", category=UserWarning) as caught:
        result = read()
    return result, [worded(w.message) for w in caught if isinstance(w.message, UserWarning)]


def told(form: Form, read: Callable[[], T]) -> T:
    """What was read. The reader is told of any doubts."""
    result, doubts = attempt(read)
    for doubt in doubts:
        form.warn(doubt)
    return result


def opened(form: Form, read: Callable[..., Any], **options: Any) -> tuple[Any, dict[str, Any]]:
    """Read the data, offering a workbook's sheets. Also returns the options that it took."""
    content, encoding = _content(form)
    options = {"encoding": encoding, **options, "sheet": form.setting("sheet") or None}
    try:
        result, doubts = _cached(read, content, **options)
    except ValueError:
        _offer_sheets(form, content)
        raise
    except ModuleNotFoundError as error:
        raise _lacking(error) from None
    for doubt in doubts:
        form.warn(doubt)
    if len(result.sheets) > 1:
        form.pick("sheet", result.sheets, default=result.sheet)
    return result, options


def row_numbers(text: str) -> tuple[int, ...]:
    """Read a list such as "2, 5-7"."""
    rows: set[int] = set()
    for span in re.findall(r"[^\s,;]+", re.sub(r"\s*[-–]\s*", "-", text.replace("and", ","))):
        ends = re.fullmatch(r"([1-9][0-9]{0,6})(?:-([1-9][0-9]{0,6}))?", span)
        if not ends or not 0 <= int(ends[2] or ends[1]) - int(ends[1]) < 1000:
            raise ValueError(
                f"{label('skip')} needs row numbers from 1, or spans of up to 1,000 rows, "
                f"such as 2, 5-7, not {quoted(span)}."
            )
        rows.update(range(int(ends[1]), int(ends[2] or ends[1]) + 1))
    return tuple(sorted(rows))


@lru_cache(maxsize=1)
def _cached(read: Callable[..., Any], content: str | bytes, **options: Any) -> tuple[Any, Any]:
    """Splitting a large file takes seconds, and most changes of setting leave it as it was."""
    return attempt(partial(read, content, **options))


def _content(form: Form) -> tuple[str | bytes, str | None]:
    """The text or the bytes, and the encoding that the reader has named for a file."""
    data = form["data"]
    if isinstance(data, File):
        return data.content, form.ask("encoding", "Such as cp1251").strip("'\" ") or None
    if not data.strip():
        raise ValueError("Paste your cells into the box, choose a file or try an example.")
    return data, None


def _offer_sheets(form: Form, content: str | bytes) -> None:
    """A sheet of notes cannot be read as a table, but another sheet may be."""
    try:
        grid = read_grid(content, None, None, lambda text: None)
    except ValueError:
        return
    if len(grid.sheets) > 1 and grid.sheet:
        form.pick("sheet", grid.sheets, default=grid.sheet)


def _lacking(error: ModuleNotFoundError) -> Exception:
    """The website fetches a package that is missing, unless it has no version for browsers."""
    if sys.platform != "emscripten":
        return ValueError(str(error))
    if error.name != "pyreadstat":
        return error
    return ValueError(
        "An SPSS or Stata file cannot be opened in a browser. Save it as an Excel or CSV file, "
        "or run this page’s notebook on your own computer."
    )
