"""P-values by permutation, where the usual approximations fail: in tiny or lopsided samples.

Shuffling scores among groups, or one variable against another, leaves a table's marginals as they
are. So the shuffles are drawn as tables, and their cost does not depend on the number of cases.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from .._checks import Array
from .enumeration import MAX_LEVELS, enumerate_tables
from .rank_sums import MOST_WORK, doubled_ranks, rank_sum_pvalue, rank_sum_work

DRAWS = 20_000
FEW_CASES = 20
MOST_CELLS = 2000  # in a table that is drawn at random
EXACT = "exact"

_SMALL_GROUP = 10
_BATCH = 1000


class PValue(NamedTuple):
    """A p-value, how it was found, and whether no random permutation was as extreme as the data."""

    value: float
    method: str
    at_floor: bool = False


def scipy_stats() -> Any:
    from scipy import stats

    return stats


def is_sparse(rows: Array, columns: Array, *, are_groups: bool) -> bool:
    """Whether a table with these marginals is too small or too lopsided for an approximation."""
    n = rows.sum()
    rare = n - columns.max()  # the cases that do not have the commonest score
    if are_groups:
        few = rows.min()
        is_small, has_uneven_rows = few < _SMALL_GROUP, few < n / len(rows) / 1.5
    else:
        few = n - rows.max()
        is_small, has_uneven_rows = n < FEW_CASES, few < n / 3
    is_lopsided = has_uneven_rows or rare < n / 3
    expected = few * rare / n  # the cases that are among both the few and the rare
    return bool(is_small or (is_lopsided and expected < _SMALL_GROUP))


def work_to_count(rows: Array, columns: Array) -> float:
    """The work of an exact p from the rank sum's distribution, which needs a table of two rows."""
    if len(rows) > 2:
        return math.inf
    counts = min(columns.tolist(), columns[::-1].tolist())  # as in the standard form
    return rank_sum_work(np.array(counts, dtype=np.int64), rows.min())


def standard_form(table: Array, *, are_groups: bool) -> Array:
    """One fixed choice among the ways to write a table, so that all get the same permutations."""
    if are_groups:
        forms = [np.array(sorted(x.tolist()), dtype=np.int64) for x in (table, table[:, ::-1])]
    else:
        forms = [table, table[::-1], table[:, ::-1], table[::-1, ::-1]]
        forms += [form.T for form in forms]
    return min(forms, key=lambda form: (len(form), form.sum(axis=0).tolist(), form.tolist()))


def of_rank_products(table: Array, rng: Generator) -> PValue:
    """The p of the sum of each case's row rank times its column rank.

    Spearman's r rises with that sum, and so do Mann and Whitney's U and Kendall's S in two rows.
    """
    rows, columns = table.sum(axis=1), table.sum(axis=0)
    if work_to_count(rows, columns) <= MOST_WORK:
        return PValue(rank_sum_pvalue(table), EXACT)
    if table.size <= MOST_CELLS:
        down, across = doubled_ranks(rows) - rows.sum() - 1, doubled_ranks(columns) - rows.sum() - 1
        return over_tables(table, lambda tables: tables @ across @ down, rng)
    moved, partners, observed = cases_to_shuffle(table)
    sums = [rng.choice(partners, len(moved), replace=False) @ moved for _ in range(DRAWS)]
    return _from_draws(np.array(sums), observed, signed=True)


def cases_to_shuffle(table: Array) -> tuple[Array, Array, float]:
    """Ranks on one variable, ranks on the other to deal to them, and the observed sum of products.

    The first ranks are measured from their commonest, whose cases then add nothing and are left
    out. So a lopsided table has few cases to deal to, however large it is.
    """
    rows, columns = table.sum(axis=1), table.sum(axis=0)
    if columns.max() > rows.max():
        table, rows, columns = table.T, columns, rows
    down = doubled_ranks(rows).astype(np.float64)
    across = doubled_ranks(columns).astype(np.float64)
    down -= down[rows.argmax()]
    moved = down.repeat(rows.astype(np.intp))
    return moved[moved != 0], across.repeat(columns.astype(np.intp)), float(down @ table @ across)


def over_tables(
    table: Array, statistic: Callable[[Array], Array], rng: Generator, *, signed: bool = True
) -> PValue:
    """The p of any `statistic`, which takes tables stacked along the first axis."""
    rows, columns = table.sum(axis=1), table.sum(axis=0)
    observed = statistic(table[None].astype(np.float64))[0]
    distribution = scipy_stats().random_table(rows, columns)
    most_tables = min(_most_tables(rows, columns), _most_tables(columns, rows))
    if max(table.shape) <= MAX_LEVELS and most_tables <= DRAWS:
        tables = np.array(list(enumerate_tables(rows, columns)))
        values, chances = statistic(tables.astype(np.float64)), distribution.pmf(tables)
        return _from_all(values, chances, observed, signed=signed)
    batches = (distribution.rvs(_BATCH, random_state=rng) for _ in range(DRAWS // _BATCH))
    values = np.concatenate([statistic(batch.astype(np.float64)) for batch in batches])
    return _from_draws(values, observed, signed=signed)


def within_cases(ranks: Array, statistic: Callable[..., Any], rng: Generator) -> PValue:
    """The upper tail's p when each case's ranks, which are a column, are shuffled."""
    if ranks.shape[1] == 1:
        return PValue(1.0, EXACT)  # Every arrangement of one case is as extreme as any other.
    # Sorting makes the shuffles the same whatever the order of the measures and of the cases.
    cases = sorted(sorted(case) for case in ranks.T.tolist())
    shuffled = scipy_stats().permutation_test(
        list(np.transpose(cases)),
        statistic,
        permutation_type="samples",
        vectorized=True,
        n_resamples=DRAWS,
        batch=_BATCH,
        random_state=rng,
    )
    values = shuffled.null_distribution
    observed = statistic(*ranks, axis=0)
    if len(values) < DRAWS:
        return _from_all(values, np.ones(len(values)), observed, signed=False)
    return _from_draws(values, observed, signed=False)


def _from_all(values: Array, chances: Array, observed: float, *, signed: bool) -> PValue:
    """The p from every arrangement: the upper tail or, if `signed`, twice the smaller one."""
    is_equal = np.isclose(values, observed, rtol=1e-12, atol=1e-9)
    below = np.average((values < observed) | is_equal, weights=chances)
    above = np.average((values > observed) | is_equal, weights=chances)
    return PValue(float(min(1, 2 * below, 2 * above) if signed else above), EXACT)


def _from_draws(values: Array, observed: float, *, signed: bool) -> PValue:
    """The p from random arrangements. The observed one counts too, so that p is never 0."""
    values = np.append(values, observed)
    p = _from_all(values, np.ones(len(values)), observed, signed=signed).value
    floor = (2 if signed else 1) / len(values)
    return PValue(p, f"{DRAWS:,} random permutations", at_floor=math.isclose(p, floor))


def _most_tables(rows: Array, columns: Array) -> int:
    """A quick bound on the number of tables: by filling the rows, or by placing their cases."""
    *free, _ = sorted(rows.tolist())
    left, filled, placed = int(rows.sum()), 1, 1
    for total in free:
        filled *= math.comb(total + len(columns) - 1, len(columns) - 1)
        placed *= math.comb(left, min(total, left - total, FEW_CASES))
        left -= total
    return min(filled, placed)
