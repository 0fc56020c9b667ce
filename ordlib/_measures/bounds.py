"""How large Kendall's S can be for given marginals: exactly, by Stuart's bound, and by search."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _checks
from .._checks import Array, RandomSource
from .._engine.ranking import Concordance
from .._input.tables import check_table_size, read_marginals
from .kendall_family import pair_counts

MAX_RANDOM_CELLS = 200_000_000  # cells × random tables


@dataclass(frozen=True, eq=False)
class SBounds:
    """The smallest and the largest S that two marginals allow, and a table that reaches each."""

    minimum: int
    maximum: int
    minimum_table: Array
    maximum_table: Array

    def __repr__(self) -> str:
        return f"SBounds(minimum={self.minimum}, maximum={self.maximum})"


def s_bounds(rows: Any, columns: Any) -> SBounds:
    """The exact limits of S over all tables with these row and column totals.

    The maximum is reached by the north-west-corner table, whose cumulative counts are the smaller
    of the cumulative row and column totals (Fréchet, 1951). The same rule, with the columns taken
    from the right, gives the minimum.

    Returns
    -------
    SBounds
        The two limits, and a table that reaches each.

    References
    ----------
    Fréchet (1951), *Annales de l'Université de Lyon*, Section A, 14, 53–77.

    Berry, Johnston, Zahran and Mielke (2009), *Behavior Research Methods* 41, 1144–1148.

    Examples
    --------
    >>> bounds = ol.s_bounds([6, 12], [6, 12])
    >>> bounds
    SBounds(minimum=-36, maximum=72)
    >>> bounds.minimum_table.tolist()
    [[0, 6], [6, 6]]
    """
    rows, columns = read_marginals(rows, columns)
    highest = corner_table(rows, columns)
    lowest = corner_table(rows, columns[::-1])[:, ::-1]
    return SBounds(pair_counts(lowest).s, pair_counts(highest).s, lowest, highest)


def stuart_bound(rows: Any, columns: Any) -> float:
    """Stuart's upper bound on S, which few marginals can reach.

    ``n²(m − 1) / (2m)``, where m is the smaller of the numbers of non-empty rows and columns.

    Returns
    -------
    float
        The bound, in pairs.

    References
    ----------
    Stuart (1953), *Biometrika* 40, 105–110.

    Examples
    --------
    >>> ol.stuart_bound([6, 12], [6, 12])
    81.0
    """
    n, m = _size(*read_marginals(rows, columns))
    return n**2 * (m - 1) / (2 * m)


def resampled_s(rows: Any, columns: Any, *, n_resamples: int, rng: RandomSource = None) -> Array:
    """S in random tables with these marginals, each drawn with its probability under independence.

    Cells are drawn one at a time from hypergeometric distributions.

    Returns
    -------
    numpy.ndarray
        S for each of the `n_resamples` tables.

    References
    ----------
    Patefield (1981), *Applied Statistics* 30, 91–97.

    Examples
    --------
    >>> s = ol.resampled_s([2, 2], [2, 2], n_resamples=100, rng=1)
    >>> sorted(set(s.tolist()))
    [-4, 0, 4]
    """
    return np.concatenate(list(_random_s(*_search(rows, columns, n_resamples, rng))))


def resampled_max_s(rows: Any, columns: Any, *, n_resamples: int, rng: RandomSource = None) -> int:
    """The largest S that a Monte Carlo search finds, which can fall far short of `s_bounds`.

    These are the nine steps of Berry et al. (2009), with step 4 corrected: Stuart's bound is
    returned without a search only if every multiple of n/m is a cumulative total of both the rows
    and the columns. The search starts from 0, so the result is never negative.

    Returns
    -------
    int
        The largest S found.

    References
    ----------
    Berry, Johnston, Zahran and Mielke (2009), *Behavior Research Methods* 41, 1144–1148.

    Examples
    --------
    >>> ol.resampled_max_s([3, 6], [3, 6], n_resamples=10_000, rng=1)
    18
    """
    rows, columns, n_resamples, generator = _search(rows, columns, n_resamples, rng)
    n, m = _size(rows, columns)
    multiples = n // m * np.arange(1, m + 1, dtype=np.int64)
    if n % m == 0 and all(np.isin(multiples, side.cumsum()).all() for side in (rows, columns)):
        return n**2 * (m - 1) // (2 * m)
    return max(int(s.max(initial=0)) for s in _random_s(rows, columns, n_resamples, generator))


def corner_table(rows: Array, columns: Array) -> Array:
    """The north-west-corner table, of counts or of probabilities."""
    check_table_size(len(rows), len(columns))
    cumulative = np.minimum.outer(rows.cumsum(), columns.cumsum())
    return np.diff(np.diff(cumulative, axis=0, prepend=0), axis=1, prepend=0)


def _size(rows: Array, columns: Array) -> tuple[int, int]:
    """Stuart's n and m."""
    return int(rows.sum()), int(min(np.count_nonzero(rows), np.count_nonzero(columns)))


def _search(
    rows: Any, columns: Any, n_resamples: Any, rng: RandomSource
) -> tuple[Array, Array, int, np.random.Generator]:
    """Check the arguments of a search."""
    rows, columns = read_marginals(rows, columns)
    check_table_size(len(rows), len(columns))
    most = min(10_000_000, MAX_RANDOM_CELLS // (len(rows) * len(columns)))
    return rows, columns, _checks.whole("n_resamples", n_resamples, 1, most), _checks.generator(rng)


def _random_s(
    rows: Array, columns: Array, n_resamples: int, rng: np.random.Generator
) -> Iterator[Array]:
    """S in batches of random tables. Each row draws its cases from those not yet placed."""
    if rows.sum() >= 10**9:
        raise ValueError(
            f"rows total {rows.sum():,}; the limit for random tables is 999,999,999 cases. "
            "Use s_bounds, which is exact."
        )
    shape = len(rows), len(columns)
    concordance = Concordance(*np.indices(shape, dtype=np.int64).reshape(2, -1))
    step = max(1, 2**18 // (shape[0] * shape[1]))
    for start in range(0, n_resamples, step):
        batch = min(step, n_resamples - start)
        tables = np.zeros((*shape, batch), dtype=np.int64)
        unplaced = np.repeat(columns[:, None], batch, axis=1)
        for i, row_total in enumerate(rows[:-1]):
            wanted, later = np.full(batch, row_total), unplaced.sum(axis=0)
            for j in range(len(columns) - 1):
                later -= unplaced[j]
                urn = (part.astype(np.int32) for part in (unplaced[j], later, wanted))
                tables[i, j] = rng.hypergeometric(*urn)
                wanted -= tables[i, j]
            tables[i, -1] = wanted
            unplaced -= tables[i]
        tables[-1] = unplaced
        counts = tables.reshape(-1, batch)
        yield concordance.s(counts)
