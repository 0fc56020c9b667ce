"""What the reader has done to the values of each column: merged them, or marked them missing."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any

from ..._input.files.codes import likely_codes
from ..._input.files.matching import matcher
from ..._input.files.sheet import Sheet
from ..._input.files.values import is_missing, to_number
from ..._input.scales import evident_order, fold
from .._framework import elements
from ._form import CONTROLS, VALUES, Form, counted, listed, quoted

_MOST_LISTED = 30


class Recoding:
    """The replacement of every changed value, by column. None stands for missing."""

    def __init__(self, form: Form, sheet: Sheet) -> None:
        self._form, self._sheet = form, sheet
        text = form.ask("missing", "For all the scores, such as 99; Don't know")
        # Split at semicolons if there are any, so that a code can hold a comma.
        self._codes = list(filter(None, map(str.strip, text.split(";" if ";" in text else ","))))
        self._found: set[str] = set()
        self._counts: dict[str, Counter[str]] = {}
        self._changes: dict[str, dict[str, str | None]] = {}
        self._offered: dict[str, list[tuple[str, int, str | None]]] = {}

    def add(self, name: str, *, is_score: bool) -> None:
        """Offer a column's values. A code removes a group only if it lies far from the others."""
        spelling: dict[str, str] = {}
        counts: Counter[str] = Counter()
        for cell, count in Counter(self._sheet.cells[name]).most_common():
            if not is_missing(cell, among_labels=True):
                counts[spelling.setdefault(fold(cell), cell)] += count
        self._counts[name] = counts
        changes: dict[str, str | None] = {}
        match, numbers = self._matcher(name), self._numbers(name)
        odd = likely_codes(sorted(set(numbers.values())))
        for code in self._codes:
            for cell in match(code):
                self._found.add(code)
                if is_score or cell not in numbers or numbers[cell] in odd:
                    changes[cell] = None
                    if cell in numbers and numbers[cell] not in odd:
                        self._doubt_code(name, numbers[cell], numbers.values())
                else:
                    self._form.remark(f"The code {quoted(code)} was not applied to {quoted(name)}.")
        for old, new in self._form["recode"].get(name, {}).items():
            changes |= dict.fromkeys(match(old), new)
        self._changes[name] = changes
        self._offer(name)

    def make_missing(self, name: str, labels: Iterable[str]) -> None:
        match = self._matcher(name)
        self._changes[name] |= {cell: None for one in labels for cell in match(one)}
        self._offer(name)

    def missing(self, name: str) -> list[str]:
        return [old for old, new in self._changes.get(name, {}).items() if new is None]

    def merged(self, name: str) -> dict[str, str]:
        """Each merged value and where it ends up, if its partner was merged in turn."""
        pairs = {old: new for old, new in self._changes.get(name, {}).items() if new and new != old}
        for middle in pairs:
            pairs = {old: pairs[middle] if new == middle else new for old, new in pairs.items()}
        return pairs

    def review(self, suspects: dict[str, Sequence[Any]]) -> None:
        """Say what was changed, and warn of the values that look like missing codes."""
        form = self._form
        for code in self._codes:
            if code not in self._found:
                form.warn(f"The missing code {quoted(code)} is in none of the columns used.")
        for name, counts in self._counts.items():
            for old in self.missing(name):
                form.remark(
                    f"{quoted(old)} made {counted(counts[old], 'value')} of {quoted(name)} missing."
                )
            for old, new in self.merged(name).items():
                form.remark(f"In {quoted(name)}, {quoted(old)} was merged with {quoted(new)}.")
        for name, codes in suspects.items():
            if texts := list(map(str, codes)):
                self._doubt(name, texts)

    def _doubt_code(self, name: str, code: float, values: Collection[float]) -> None:
        others = [x for x in values if f"{x:g}" not in self._codes]
        if others and min(others) < code < max(others):
            self._form.warn(
                f"The missing code {code:g} lies among the values of {quoted(name)}. If it is a "
                f"real score there, set it to “Keep” under {quoted(VALUES)}."
            )

    def _doubt(self, name: str, codes: list[str]) -> None:
        they = "they mark" if len(codes) > 1 else "it marks"
        text = (
            f"{quoted(name)} holds {listed(codes)}, far from its other values. If {they} a missing "
            f"answer, say so under {quoted(VALUES)}. Your codebook will tell you."
        )
        chosen = self._form["recode"]
        marked = chosen | {name: chosen.get(name, {}) | dict.fromkeys(codes)}
        self._form.warn(text)
        self._form.fixes[text] = elements.setter(
            f"Mark {listed(codes)} as missing in {quoted(name)}",
            {"recode": CONTROLS["recode"].text(marked)},
        )

    def _offer(self, name: str) -> None:
        counts, changes = self._counts[name], self._changes[name]
        self._offered[name] = [(x, counts[x], changes.get(x, x)) for x in self._listed(name)]
        self._form.add("recode", columns=list(self._offered.items()))

    def _listed(self, name: str) -> list[str]:
        """A column's values in order. Of many numbers, only the ends can be codes."""
        numbers = self._numbers(name)
        rising = sorted(numbers, key=numbers.__getitem__)
        words = [cell for cell in self._counts[name] if cell not in numbers][:_MOST_LISTED]
        if len(rising) > _MOST_LISTED:
            rising = rising[:5] + rising[-5:]
        values = [*rising, *words]
        return list(dict.fromkeys([*evident_order(values), *values, *self._changes[name]]))

    def _matcher(self, name: str) -> Callable[[Any], list[str]]:
        cells = self._counts[name]
        return matcher(cells, self._sheet.decimal_mark(cells), self._sheet.exact)

    def _numbers(self, name: str) -> dict[str, float]:
        cells, exact = self._counts[name], self._sheet.exact
        decimal = self._sheet.decimal_mark(cells) or "."
        read = {cell: to_number(cell, "." if cell in exact else decimal) for cell in cells}
        return {cell: number for cell, number in read.items() if number is not None}
