"""The set of all tables with given marginals: list it, count it, and weigh its members."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from .._checks import Array
from .._input.tables import read_counts, read_marginals

MAX_TABLES = 2_000_000
MAX_STEPS = 250_000
MAX_LEVELS = 100

Totals = tuple[int, ...]


def enumerate_tables(rows: Any, columns: Any) -> Iterator[Array]:
    """Yield every table of counts with these row and column totals, up to two million.

    Berry et al. (2009) call this set the Fréchet class.

    Returns
    -------
    iterator of numpy.ndarray
        The tables, one at a time.

    References
    ----------
    Berry, Johnston, Zahran and Mielke (2009), *Behavior Research Methods* 41, 1144–1148.

    Examples
    --------
    >>> [table.tolist() for table in ol.enumerate_tables([1, 2], [1, 2])]
    [[[0, 1], [1, 1]], [[1, 0], [0, 2]]]
    """
    count = count_tables(rows, columns)
    if count > MAX_TABLES:
        raise ValueError(
            f"These rows and columns allow {count:,} tables, past the limit of {MAX_TABLES:,}; "
            "use s_bounds for the extremes or count_tables for their number."
        )
    return (np.array(table, dtype=np.int64) for table in _tables(*_totals(rows, columns)))


def count_tables(rows: Any, columns: Any) -> int:
    """Count the tables with these row and column totals, exactly and without listing them.

    Rows are filled one at a time, and part-filled tables that leave the same column totals are
    counted together. The last two rows are counted by a formula. Marginals that need more than
    250,000 steps are refused.

    Returns
    -------
    int
        The number of tables.

    References
    ----------
    Berry, Johnston, Zahran and Mielke (2009), *Behavior Research Methods* 41, 1144–1148. Table 2.

    Examples
    --------
    >>> ol.count_tables([15, 15, 15, 15], [6, 12, 18, 24])
    28904292
    """
    sides = [tuple(sorted(filter(None, side))) for side in _totals(rows, columns)]
    short, long = sorted(sides, key=len)
    if len(short) == 1:
        return 1
    to_fill, limits = (short, long) if len(short) == 2 else (long, short)

    steps, steps_per_row = _Steps(), math.ceil(len(limits) / 8)  # a long row takes longer
    ways = Counter({limits: 1})  # the number of part-filled tables that leave each set of totals
    for row_total in to_fill[:-2]:
        after: Counter[Totals] = Counter()
        for left, count in ways.items():
            steps.take(_count_rows(row_total, left, steps) * steps_per_row)
            for row in _rows(row_total, left):
                after[tuple(sorted(_minus(left, row)))] += count
        ways = after
    return sum(count * _count_rows(to_fill[-2], left, steps) for left, count in ways.items())


def table_probability(table: Any) -> float:
    """The probability of a table, given its marginals, if the variables are independent.

    ``p = (product of row totals!)(product of column totals!) / (n! × product of counts!)``.

    Returns
    -------
    float
        The multivariate hypergeometric probability.

    References
    ----------
    Berry, Johnston, Zahran and Mielke (2009), *Behavior Research Methods* 41, 1144–1148. Table 2.

    Examples
    --------
    >>> print(f"{ol.table_probability([[6, 12, 2, 0], [0, 0, 16, 24]]):.3e}")
    3.650e-14
    """
    counts = read_counts(table, "table", 2)
    above = [*counts.sum(axis=1), *counts.sum(axis=0)]
    below = [counts.sum(), *counts.ravel()]
    logs = [math.lgamma(k + 1) for k in above] + [-math.lgamma(k + 1) for k in below]
    return math.exp(math.fsum(logs))


class _Steps:
    """A budget of work, which refuses a count that would take too long."""

    def __init__(self) -> None:
        self._taken = 0

    def take(self, steps: int) -> None:
        self._taken += steps
        if self._taken > MAX_STEPS:
            raise ValueError(
                f"These rows and columns allow too many tables: counting them passes the limit of "
                f"{MAX_STEPS:,} steps. Use s_bounds, which needs no list of tables."
            )


def _totals(rows: Any, columns: Any) -> tuple[Totals, Totals]:
    rows, columns = read_marginals(rows, columns)
    if max(len(rows), len(columns)) > MAX_LEVELS:
        raise ValueError(
            f"A {len(rows)} × {len(columns)} table passes the limit of {MAX_LEVELS} rows or "
            "columns. Use s_bounds, which needs no list of tables."
        )
    return tuple(rows.tolist()), tuple(columns.tolist())


def _tables(rows: Totals, columns: Totals) -> Iterator[tuple[Totals, ...]]:
    if len(rows) == 1:
        yield (columns,)
        return
    for row in _rows(rows[0], columns):
        for rest in _tables(rows[1:], _minus(columns, row)):
            yield (row, *rest)


def _rows(total: int, limits: Totals) -> Iterator[Totals]:
    """Every way to split `total` among cells that hold at most `limits`."""
    if len(limits) == 1 or total == 0:
        yield (total,) * len(limits)
        return
    for first in range(max(0, total - sum(limits[1:])), min(total, limits[0]) + 1):
        for rest in _rows(total - first, limits[1:]):
            yield (first, *rest)


def _count_rows(total: int, limits: Totals, steps: _Steps) -> int:
    """How many rows `_rows` yields, by inclusion and exclusion of the cells that overflow."""
    signs = {total: 1}
    for limit in limits:
        steps.take(len(signs))
        for left, sign in list(signs.items()):
            if left > limit:
                signs[left - limit - 1] = signs.get(left - limit - 1, 0) - sign
    bars = len(limits) - 1
    return sum(sign * math.comb(left + bars, bars) for left, sign in signs.items())


def _minus(totals: Totals, row: Totals) -> Totals:
    return tuple(total - count for total, count in zip(totals, row, strict=True))
