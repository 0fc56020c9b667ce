"""Read the results of format 1, which kept no record of the class but its reports."""

import csv
import re
from html import unescape
from pathlib import Path

from nbformat import NotebookNode

from .. import masters, sheets
from ..settling import by_hand
from ..settling.marks import Mark, Script
from ..writing import report
from .roster import Entry, Report, Roster
from .submissions import Submission

NAME = re.compile(r"<p>Feedback on <strong>(.*?)</strong>", re.DOTALL)
NOTE = re.compile(r'<p class="note">(.*?)</p>', re.DOTALL)
ANSWER = re.compile(r'<(?:pre|p class="text")>(.*?)</', re.DOTALL)
SCORE = re.compile(r"\(([\d.]+) out of [\d.]+\)\s*</h2>")
# The notes that each run adds afresh.
RENEWED = re.compile(
    r"(q\d+: marked by hand|q\d+: the answer changed after it was marked"
    r"|One of \d+ files with nearly the same name)\. ?"
)


def roster(folder: Path, master: NotebookNode) -> Roster:
    """The class as its feedback pages show it, and as the sheets do where a page has gone."""
    copy = folder / ".cache" / report.MARKS
    rows = _rows(copy if copy.exists() else folder / report.MARKS)
    names = [question.name for question in masters.questions(master)]
    entries = {row["submission"]: _from_row(row, names) for row in rows if row.get("submission")}
    for row in _rows(folder / by_hand.FILE):
        if (entry := entries.get(row.get("submission", ""))) and entry.report:
            entry.report.answers[row.get("question", "")] = row.get("answer", "")
    for page in sorted((folder / report.FEEDBACK).glob(report.PAGES)):
        if entry := _from_page(page.read_text(encoding="utf-8", errors="replace")):
            entries[entry.file.name] = entry
    if not copy.exists():
        ordered = sorted(entries.values(), key=lambda entry: entry.file.name.casefold())
        rows = report.table(master, [_script(entry, master) for entry in ordered])
    return Roster(list(entries.values()), table=report.digest(rows))


def script(entry: Entry, master: NotebookNode) -> Script:
    """The row of a submission whose file has not been seen since, before marking by hand."""
    result = _script(entry, master)
    result.notes = list(filter(None, (RENEWED.sub("", note).strip() for note in result.notes)))
    for mark in result.marks:
        if mark.question.written and mark.answer:
            mark.score = None
    return result


def _script(entry: Entry, master: NotebookNode) -> Script:
    assert entry.report
    answers, messages = entry.report.answers, entry.report.messages
    marks = [
        Mark(q, entry.scores.get(q.name), answers.get(q.name, ""), messages.get(q.name, []))
        for q in masters.questions(master)
    ]
    return Script(entry.file.name, marks, list(entry.report.notes), entry.report.was_run)


def _rows(path: Path) -> list[dict[str, str]]:
    try:
        return sheets.read(path)
    except (FileNotFoundError, csv.Error, UnicodeError):
        return []


def _from_row(row: dict[str, str], questions: list[str]) -> Entry:
    scores = {name: sheets.number(row.get(name, "")) for name in questions}
    notes = [row["notes"]] if row.get("notes") else []
    was_run = row.get("status") != "not marked"
    return Entry(Submission(row["submission"]), scores, Report(notes, was_run))


def _from_page(page: str) -> Entry | None:
    top, *sections = page.split('<h2 id="')
    if not (name := NAME.search(top)):
        return None
    was_run = "<p>No answer was given.</p>" in page or bool(ANSWER.search(page))
    found = Report(_texts(NOTE, top), was_run, whole=was_run)
    entry = Entry(Submission(unescape(name[1])), report=found)
    if not was_run:
        return entry
    for section in sections:
        question = section.partition('"')[0]
        entry.scores[question] = next(map(float, SCORE.findall(section)), None)
        found.answers[question] = "".join(_texts(ANSWER, section)[:1])
        found.messages[question] = _texts(NOTE, section)
    return entry


def _texts(pattern: re.Pattern[str], html: str) -> list[str]:
    return [unescape(text) for text in pattern.findall(html)]
