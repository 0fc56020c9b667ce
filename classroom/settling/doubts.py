"""Reasons to think that a question's tests did not see the answer that the student meant."""

import ast
import re
from typing import NamedTuple

from .. import masters
from ..masters import Question
from ..restoring import statements
from ..restoring.restore import Kind, Part, Work
from ..running.cache import Result
from ..running.runner import BAD_CREDIT, STOPPED

# These can come from the marker's machine or tests, with no fault in the answer.
NOT_THEIRS = (STOPPED, BAD_CREDIT, "ModuleNotFoundError", "MemoryError")
UNDEFINED = re.compile(r"name '(\w+)' is not defined")


class Doubt(NamedTuple):
    """The reason, and the parts of the student's work that the teacher should see."""

    reason: str
    parts: list[Part]


def defined_twice(question: Question, work: Work, result: Result) -> Doubt | None:
    """The answer, or a function under its heading, has two different definitions."""
    answers = _answer_names(question)
    order = list(work.place)
    start = order.index(question.cells[0].id)
    stub_ran = any(name == "NotImplementedError" for name, _ in _errors(question, work, result))
    versions: dict[str, dict[str, Part]] = {}
    for part in (*work.parts, *(_stubs(question, work) if stub_ran else ())):
        here = part.question == question.name
        rough_work_below = part.kind is not Kind.ANSWER and order.index(part.id) > start
        for statement in _statements(part):
            names = statements.defined(statement)
            if isinstance(statement, statements.FUNCTIONS):
                names = names if here else names & answers
            else:
                names = names & answers if here or rough_work_below else set()
            for name in names:
                versions.setdefault(name, {})[ast.unparse(statement)] = part
    twice = sorted(name for name in versions if len(versions[name]) > 1)
    if not twice:
        return None
    parts = [part for name in twice for part in versions[name].values()]
    return Doubt(f"`{'`, `'.join(twice)}` is defined more than once.", parts)


def unseen(question: Question, work: Work, result: Result) -> Doubt | None:
    """The code could not run here, or needs a name that is set too late or in a cell not run."""
    errors = _errors(question, work, result)
    for name, message in errors:
        if name in NOT_THEIRS:
            return Doubt(f"{name}: {message.rstrip('.')}.", [])
    missing = {name for _, message in errors for name in UNDEFINED.findall(message)}
    order = list(work.place)
    failed_at = min((order.index(each) for each in _failed(question, work, result)), default=0)
    for part in work.parts:
        cut_short = result.errors.get(part.id, [""])[0] in NOT_THEIRS
        later = order.index(part.id) > failed_at
        if part.kind is Kind.ANSWER and part.question != question.name:
            # Two answers may each have their own `x`. Only imports and functions are shared.
            shared = (*statements.FUNCTIONS, *statements.IMPORTS)
            body = [each for each in _statements(part) if cut_short or isinstance(each, shared)]
        else:
            body = _statements(part)
        if names := missing & statements.bound(*body):
            if part.kind is Kind.TEXT or cut_short:
                return Doubt(f"`{min(names)}` is defined in a cell that was not run.", [part])
            if later:
                return Doubt(f"`{min(names)}` is defined only after it is needed.", [part])
    return None


def _answer_names(question: Question) -> set[str]:
    """The names that the model answer sets and the tests read."""
    answers = [cell.source for cell in question.cells if masters.is_answer(cell)]
    names = statements.bound(*(each for source in answers for each in statements.salvage(source)))
    return names & statements.needed(question.graded.source)


def _stubs(question: Question, work: Work) -> list[Part]:
    """The answer cells that were left as they were handed out."""
    answered = {part.id for part in work.of(question.name, Kind.ANSWER)}
    ids = {cell.id for cell in question.cells if masters.is_answer(cell)} - answered
    cells = (cell for cell in work.notebook.cells if cell.id in ids)
    return [Part(question.name, cell.id, Kind.ANSWER, cell.source) for cell in cells]


def _statements(part: Part) -> list[ast.stmt]:
    return statements.salvage(re.sub(r"(?m)^```.*", "", part.source))


def _failed(question: Question, work: Work, result: Result) -> list[str]:
    return [each for each in result.errors if work.place[each] == question.name]


def _errors(question: Question, work: Work, result: Result) -> list[list[str]]:
    return [result.errors[each] for each in _failed(question, work, result)]
