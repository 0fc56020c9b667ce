"""The headers of several rows that Qualtrics and SurveyMonkey write."""

import re
from itertools import islice, zip_longest
from typing import NamedTuple

from ..._faults import Setting
from ..scales import fold
from .rows import Rows
from .sheet import Sheet, Strays
from .values import is_number

QUALTRICS, SURVEYMONKEY = "a Qualtrics export", "a SurveyMonkey export"

_IMPORT_ID = re.compile(r"""\{\s*["']ImportId["']""")
# Qualtrics translates its second row, but not these names, whose values all have digits.
_TIMES = ("StartDate", "EndDate", "RecordedDate", "Progress", "Duration (in seconds)")
_WORDINGS = {"V1": "ResponseID", "ResponseId": "Response ID", "StartDate": "Start Date"}
_ONE_ANSWER = ("Response", "Open-Ended Response")
_TRIAL = re.compile(r"(?i)(offline |imported )?(survey (preview|test)( spam)?|spam)|preview|test")
_TRIAL_STATUSES = ("1", "2", "8", "9", "12", "17")


class Survey(NamedTuple):
    """An export's header: its row numbers, and each column's name and wording."""

    kind: str
    rows: list[int]
    names: list[str]
    questions: list[str]


def find_survey(rows: Rows) -> Survey | None:
    """Recognise an export by the first rows of its table."""
    top = list(islice(rows, 200))
    for i, start in enumerate(top[:5]):
        if start + 1 not in rows:
            continue
        names, second = rows[start], rows[start + 1]
        if _has_import_ids(rows.get(start + 2, [])):
            return Survey(QUALTRICS, [start, start + 1, start + 2], names, second)
        if _is_qualtrics_wording(names, second):
            return Survey(QUALTRICS, [start, start + 1], names, second)
        if _is_surveymonkey(names, second, [rows[number] for number in top[i + 2 :]]):
            return Survey(SURVEYMONKEY, [start, start + 1], _joined(names, second), [])
    return None


def trial_responses(sheet: Sheet) -> list[Strays]:
    """The rows that Qualtrics marks as previews, tests or spam, by its words or its numbers."""
    cells, numbers = sheet.cells, sheet.row_numbers
    legacy = [name for name, text in sheet.questions.items() if text == "Status" and name[0] == "V"]
    for name in (*legacy, "Status", "DistributionChannel"):
        distinct = dict.fromkeys(cells.get(name, ()))
        trials = {cell for cell in distinct if _TRIAL.fullmatch(cell) or cell in _TRIAL_STATUSES}
        if trials:
            rows = [n for n, cell in zip(numbers, cells[name], strict=True) if cell in trials]
            real = [cell for cell in distinct if cell not in trials]
            remedy = Setting("where", {name: real}) if real else None
            return [Strays(rows, "Qualtrics marks previews, tests or spam in", remedy)]
    return []


def _has_import_ids(row: list[str]) -> bool:
    return any(map(_IMPORT_ID.match, row))


def _is_qualtrics_wording(names: list[str], second: list[str]) -> bool:
    """Workbooks and legacy exports have no third row of IDs."""
    below = dict(zip(names, second, strict=False))
    if any(below.get(name) == wording for name, wording in _WORDINGS.items()):
        return True
    times = [below[name] for name in _TIMES if name in below]
    worded = all(len(cell) > 3 and not re.search(r"[\d#]", cell) for cell in times)
    return len(times) > 1 and worded and len(set(times)) == len(times)


def _is_surveymonkey(names: list[str], second: list[str], cases: list[list[str]]) -> bool:
    """Its second row has no respondent, and says "Response" or names the items of a grid."""
    marks = [
        cell
        for j, cell in enumerate(second)
        if cell in _ONE_ANSWER and not any(cell in case[j : j + 1] for case in cases)
    ]
    keys = [re.sub(r"[ _]", "", fold(name)) for name in names]
    if "respondentid" in keys and not any(second[keys.index("respondentid") :][:1]):
        grid = any(item and not name for name, item in zip_longest(names, second))
        return bool(marks) or grid or "collectorid" in keys
    if "Open-Ended Response" in marks:
        return True
    # "Response" may be a patient's outcome, so more is needed where the IDs were deleted.
    return bool(marks) and not any(map(is_number, second)) and (len(marks) > 1 or not second[0])


def _joined(names: list[str], items: list[str]) -> list[str]:
    """A grid's question stands only above its first item."""
    joined, question = [], ""
    for name, item in zip_longest(names, items, fillvalue=""):
        question = name or question
        parts = (name,) if not item or (name and item in _ONE_ANSWER) else (question, item)
        joined.append(" - ".join(filter(None, parts)))
    return joined
