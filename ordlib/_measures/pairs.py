"""Count a table's pairs of cases without listing them, for any batch of its counts.

A case's *partners* are the cases that it makes a pair of some kind with. Summed over the cases,
they count each such pair twice.
"""

from collections.abc import Callable, Sequence

import numpy as np

from .._checks import Array
from .._engine.intervals import Interval, wald
from .._engine.patterns import OfCounts, distinct, sum_product
from .._engine.ranking import Concordance, Ranking
from .._input.tables import Cells

Partners = Callable[[Cells], OfCounts]


def concordance(cells: Cells, sign: int = 1) -> Concordance:
    """Concordance with the cases below, or above if `sign` is −1, along the shorter side."""
    rows, columns = cells.shape
    x, y = sign * cells.codes
    return Concordance(x, y) if rows <= columns else Concordance(y, x)


def pairs_of(partners: Partners, cells: Cells) -> OfCounts:
    """The number of pairs of one kind."""
    of_each_case = partners(cells)
    return lambda counts: sum_product(counts, of_each_case(counts)) / 2


def untied_on_x(cells: Cells) -> OfCounts:
    """The cases in other rows."""
    return Ranking(cells.codes[0]).untied


def untied_on_y(cells: Cells) -> OfCounts:
    """The cases in other columns."""
    return Ranking(cells.codes[1]).untied


def untied_on_both(cells: Cells) -> OfCounts:
    """The cases in other rows and other columns."""
    on_x, on_y = untied_on_x(cells), untied_on_y(cells)
    on_either = _in_other_cells(cells)
    return lambda counts: on_x(counts) + on_y(counts) - on_either(counts)


def _in_other_cells(cells: Cells) -> OfCounts:
    if cells.is_weighted:  # and then a cell can hold several patterns
        _, cell = distinct(*cells.codes)
        return Ranking(cell).untied
    return lambda counts: counts.sum(axis=0) - counts


def untied_at_most(cells: Cells) -> OfCounts:
    """The cases in other cells, were there m equally full cells on a diagonal, as Stuart has it."""
    m = min(cells.shape)
    return lambda counts: np.broadcast_to(counts.sum(axis=0) * (m - 1) / m, counts.shape)


def exact_bound(cells: Cells) -> Callable[[Array, Array], Array]:
    """The size of S in the corner table, where every untied pair points the way of a given S.

    Line the cases up, and cut the line wherever a row or a column ends: the pieces are that
    table's cells. For a negative S, the columns are taken from the right.
    """
    x, y = map(Ranking, cells.codes)

    def of_counts(counts: Array, s: Array) -> Array:
        n = counts.sum(axis=0)
        column_ends = np.where(s >= 0, y.up_to(counts), n - y.up_to(counts))
        ends = np.sort(np.vstack([x.up_to(counts), column_ends]), axis=0)
        corner = np.diff(ends, axis=0, prepend=0)
        on_either = sum_product(corner, n - corner)
        return (sum_product(counts, x.untied(counts) + y.untied(counts)) - on_either) / 2

    return of_counts


def delta_method(
    cells: Cells, kinds: Sequence[Partners], estimate: float, level: float
) -> Interval:
    """The Wald interval for S over a number of pairs, or over the geometric mean of two.

    The variance is the sum of the cases' squared influences. A case's influence is the rate at
    which the coefficient changes with its cell's count: it adds its net concordance to S, and its
    partners to the pairs.
    """
    counts = cells.observed
    net = concordance(cells)(counts) + concordance(cells, sign=-1)(counts)
    partners = np.array([kind(cells)(counts) for kind in kinds])
    pairs = (counts * partners).sum(axis=1, keepdims=True) / 2
    divisor = pairs.prod() ** (1 / len(kinds))
    influence = net / divisor - estimate * (partners / pairs).mean(axis=0)
    return wald(estimate, np.sqrt(sum_product(counts, influence**2)).item(), level)
