"""Lists, in messages that stay short however long the list."""

from collections.abc import Collection, Mapping
from difflib import get_close_matches
from itertools import islice
from typing import Any

from .scales import fold

FEW = 12


def listed(items: Collection[Any], most: int = FEW) -> str:
    """The first few items as a phrase.

    >>> listed([66, 77, 99]), listed(["a", "b", "c", "d"], most=2)
    ('66, 77 and 99', "'a', 'b' and 2 more")
    """
    words = [repr(item) for item in islice(items, most)]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def rows_named(numbers: Collection[int]) -> str:
    """Such as "row 9" or "rows 8 and 9"."""
    return f"rows {listed(numbers)}" if len(numbers) > 1 else f"row {listed(numbers)}"


def no_such_column(option: str, name: Any, questions: Mapping[Any, str]) -> ValueError:
    """The error for an unknown column. `questions` has each column's wording, or ""."""
    start = f"{option} names {name!r}, but"
    if len(questions) <= FEW:
        return ValueError(f"{start} the columns are {listed(questions)}.")
    wanted, folded = fold(str(name)), {fold(str(column)): column for column in questions}
    near = [folded[key] for key in get_close_matches(wanted, folded, cutoff=0.7)]
    near += [c for c, text in questions.items() if c not in near and wanted in fold(f"{c} {text}")]
    hint = f"The nearest: {listed(near, 5)}" if near else f"They are {listed(questions, 5)}"
    return ValueError(f"{start} none of the {len(questions):,} columns has that name. {hint}.")
