"""Find the cells that a user's value stands for: without case, and numbers by value."""

from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any

from ..scales import fold
from .rows import tidy
from .values import to_number


def as_list(values: Any) -> list[Any]:
    """One value or several, as a list."""
    return [values] if isinstance(values, str) or not isinstance(values, Iterable) else list(values)


def as_cell(value: Any) -> str:
    """A value as it would stand in a file."""
    if value is None or value != value:
        return ""
    return tidy(value) if isinstance(value, str) else str(value).removesuffix(".0")


def matcher(
    cells: Collection[str],
    decimal: str | None = ".",
    exact: Collection[str] = (),
    codes: Mapping[str, float] | None = None,
) -> Callable[[Any], list[str]]:
    """A function from a value to the distinct cells that it matches.

    A value label and its code stand for each other. With no decimal mark, 1.000 is only text.
    """

    def key(cell: str, mark: str | None) -> str | float:
        if mark is None and ("." in cell or "," in cell):
            return cell
        number = to_number(cell, mark or ".")
        if number is None:
            number = to_number(cell, ".")
        return fold(cell) if number is None or abs(number) > 2**53 else number

    index: dict[str | float, list[str]] = {}
    for cell in cells:
        index.setdefault(key(cell, "." if cell in exact else decimal), []).append(cell)
    by_code: dict[str | float, list[str]] = {}
    for label, code in (codes or {}).items():
        by_code[code] = [as_cell(code) if as_cell(code) in cells and label not in cells else label]
        index.setdefault(key(label, decimal), by_code[code])

    def match(value: Any) -> list[str]:
        text = as_cell(value)
        wanted = key(text, decimal if isinstance(value, str) and text not in exact else ".")
        first, second = (index, by_code) if isinstance(value, str) else (by_code, index)
        return first.get(wanted) or second.get(wanted, [])

    return match
