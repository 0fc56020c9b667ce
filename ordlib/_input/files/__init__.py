"""Read data as people save it: bytes become text, then rows, then named and typed columns.

A doubt that could change a result is never settled in silence. It raises a `Fault` or gives a
`Doubt`, and either holds its remedy as data.
"""

from collections.abc import Collection, Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._faults import Doubt, Setting, doubt
from ..headings import is_numbering
from ..labelled import Concern
from ..wording import listed
from .column import Reading, read_for_later, read_for_use
from .formats import read_sheet
from .matching import as_list
from .text import MAX_BYTES

Marks = str | float | Iterable[str | float]


def read_columns(
    path: str | PathLike[str],
    *,
    columns: str | Collection[str] | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    missing: Marks | Mapping[str, Marks] = (),
    text: str | Collection[str] = (),
    header: bool | None = None,
    skip: int | Collection[int] = (),
    sheet: str | None = None,
    where: Mapping[str, Any] | None = None,
    recode: Mapping[str, Mapping[Any, Any]] | None = None,
) -> dict[str, NDArray[Any]]:
    """Read a CSV or tab-separated file, or one from Excel (.xlsx), SPSS (.sav) or Stata (.dta).

    The last three need the extra ``ordlib[files]``. A Qualtrics export keeps its short names, such
    as "Q1". SurveyMonkey's two header rows are joined, as in "Rate the canteen - Food".

    Titles above the header, blank rows, empty unnamed columns, stray spaces and R's row numbers
    are left out. Labels that differ only in case take their commonest spelling. A column with no
    name is called "column 3", say, and the second of two called "score" becomes "score (2)".
    Most files need no options: when one is needed, an error or a warning names it.

    A column that cannot be read as numbers, such as ages with one "22-23", comes as text. Its
    error waits until you use it, as do doubts about labels. Doubts about rows and about numbers
    come at once, since a data frame would lose them.

    Parameters
    ----------
    path : str or path
        A file of at most 100 MB when unpacked, 2 million rows and 50 million cells.
    columns : str or list of str, optional
        The columns to read, whose errors and doubts then all come at once. By default, all.
    encoding : str, optional
        Such as "cp1251". UTF-8 and UTF-16 are recognised. Western European Windows text
        (cp1252) is read with a warning, since a file does not record its code page.
    delimiter : str, optional
        The character between cells. Commas, semicolons, tabs and a ``sep=`` line are recognised.
    decimal : {".", ","}, optional
        The decimal mark, for a file in which a number such as 1,234 could be read either way.
    missing : str, number, list of them, or dict of those, optional
        Your own missing-value marks, such as ``[-99, "refused"]`` for every column or
        ``{"score": [8, 9]}`` for some. Blank cells, NA, N/A, NaN, ".", spreadsheet errors such as
        #NULL!, and values declared missing in SPSS or Stata are missing already. The labels "None"
        and "Na" are not. Numbers that look like codes bring a warning, but only your codebook can
        tell: check it.
    text : str or list of str, optional
        Columns to keep as typed, so that "3" is a label, "NA" is a level and case matters.
    header : bool, optional
        Whether the table's first row names the columns. By default it does, unless it looks
        like data.
    skip : int or list of int, optional
        Rows to leave out, such as units or totals, counting the file's first row as 1.
    sheet : str, optional
        The name of a workbook's sheet. By default, the first visible one that has data. A cell
        gives what it stores, so 25% is 0.25, and a formula gives its last result.
    where : dict, optional
        The rows to keep, such as ``{"week": 6, "arm": ["a", "b"]}``. Case does not matter, and
        numbers match by value. These columns need not be among those read.
    recode : dict, optional
        Values to replace, such as ``{"arm": {"placebo": "control"}}``, matched in the same way.
        It applies after `where` and before `missing`.

    Returns
    -------
    dict
        Each column's name and values. Numbers are a float array, with NaN for missing. Labels
        are an object array, with None for missing, to pass to `ordered`. An SPSS or Stata variable
        whose values all have labels gives those labels, and every statistic uses their codes.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "trial.csv")
    ...     _ = path.write_text("pain;dose\\nNone;1,5\\nMild;NA\\nmild ;2\\n")
    ...     columns = read_columns(path)
    >>> columns["pain"].tolist(), columns["dose"].tolist()
    (['None', 'Mild', 'Mild'], [1.5, nan, 2.0])
    """
    if not isinstance(path, str | PathLike):
        raise TypeError(f"path must be a file's name, not {type(path).__name__}.")
    with Path(path).expanduser().open("rb") as file:
        data = file.read(MAX_BYTES + 1)  # enough to refuse a larger file
    table = read_sheet(
        data,
        encoding=encoding,
        delimiter=delimiter,
        decimal=decimal,
        header=header,
        skip=skip,
        sheet=sheet,
    )
    names, text = as_list(table.cells if columns is None else columns), as_list(text)
    marks = _marks(missing, names)
    for option, named in (("columns", names), ("text", text), ("missing", marks)):
        table.check_names(option, named)
    table = table.where({} if where is None else where).recoded({} if recode is None else recode)
    table.review_rows()
    if table.weight and (columns is None or table.weight not in names):
        doubt(
            f"SPSS weights the cases by {table.weight!r}, but each row was read as one case.",
            "If it holds frequencies, ",
            Setting("counts", table.weight),
            " to ol.split or use ol.crosstab. If it holds survey weights, give it as the weights.",
        )

    are_chosen = columns is not None or len(names) == 1
    reader = read_for_use if are_chosen else read_for_later
    read = {name: reader(table, name, marks.get(name, []), name in text) for name in names}
    _review_codes(read, marks, are_chosen)
    if not isinstance(missing, Mapping):
        _review_shared_marks(read)
    return {name: reading.values for name, reading in read.items()}


def _marks(missing: Any, names: list[str]) -> dict[str, list[Any]]:
    """Each column's missing-value marks."""
    if not isinstance(missing, Mapping):
        return dict.fromkeys(names, as_list(missing))
    for marks in missing.values():
        if isinstance(marks, Mapping):
            raise ValueError(f"A column's missing values must be a list of marks, not {marks!r}.")
    return {name: as_list(marks) for name, marks in missing.items()}


def _review_codes(read: dict[str, Reading], marks: dict[str, list[Any]], at_once: bool) -> None:
    """Give one warning for all the columns of numbers. Each column of labels keeps its own."""
    suspects = {}
    for name, (values, codes, _) in read.items():
        if codes and values.dtype == object and not at_once:
            values.concerns += (Concern(_likely_codes({name: list(codes)}, marks), codes),)
        elif codes and values.dtype != object and _numbers_things(name, values):
            suspects[name] = [code for code in codes if float(code) < 0]
        else:
            suspects[name] = list(codes)
    if suspects := {name: codes for name, codes in suspects.items() if codes}:
        advice = _likely_codes(suspects, marks)
        doubt(advice.cause, *advice.remedy)


def _numbers_things(name: str, values: NDArray[np.float64]) -> bool:
    """Whether a column seems to number cases or groups, so that 9 or 99 is just one of them."""
    return is_numbering(name) or (len(values) >= 10 and bool((np.diff(values) > 0).all()))


def _likely_codes(suspects: dict[str, list[Any]], marks: dict[str, list[Any]]) -> Doubt:
    """The remedy keeps the marks that were given."""
    found = "; ".join(f"{name!r} holds {listed(suspects[name])}" for name in list(suspects)[:5])
    every = {name: [*marks.get(name, ()), *suspects.get(name, ())] for name in marks | suspects}
    remedy = Setting("missing", {name: codes for name, codes in every.items() if codes})
    if len(suspects) > 5:
        found, remedy = f"{found}; and so on, in {len(suspects):,} columns", Setting("missing")
    cause = f"Some values look like codes for a missing answer, and were read as scores: {found}."
    return Doubt(cause, "If they are codes, ", remedy, ".")


def _review_shared_marks(read: dict[str, Reading]) -> None:
    """Warn of a mark that lies beyond the values of one column, but among those of another."""
    among: dict[float, list[str]] = {}
    beyond: dict[float, list[str]] = {}
    for name, (values, _, marked) in read.items():
        for mark in marked:
            inside = np.any(values < mark) and np.any(values > mark)
            (among if inside else beyond).setdefault(mark, []).append(name)
    for mark in sorted(among.keys() & beyond.keys()):
        code = int(mark) if mark.is_integer() else mark
        doubt(
            f"{code} was made missing in {listed(among[mark])}, though it is within the range.",
            "To give each column its own codes, ",
            Setting("missing", {name: [code] for name in beyond[mark][:5]}),
            ", and so on." if len(beyond[mark]) > 5 else ".",
        )
