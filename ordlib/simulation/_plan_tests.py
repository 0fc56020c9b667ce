"""The verdicts of `Effect.test` for thousands of simulated studies at once.

Running the test on each would take minutes. The approximation is quick, and settles every study
that is far from the critical value. A close one is worked out again if `Effect.test` would not
approximate: exactly where that is quick, and otherwise from fewer random permutations.
"""

import math
from functools import lru_cache

import numpy as np
from numpy.random import Generator

from .._checks import Array
from .._engine.numerics import t_critical, z_critical
from .._measures import permuting
from .._measures.rank_sums import MOST_WORK, rank_sum_pvalue

_QUICK_WORK = 50_000
_TAIL_DRAWS = 25  # the fewest permutations expected beyond each critical value
_SHUFFLING_ERROR = 0.1  # about how far so few permutations misplace that value, in SDs


def are_significant(tables: Array, alpha: float, rng: Generator, *, are_groups: bool) -> Array:
    """Mann–Whitney's or else Spearman's verdicts, for tables of n cases along the first axis.

    A table in which a variable is constant has no p, and is not significant.
    """
    beyond, leeway = _approximate(tables, alpha, are_groups=are_groups)
    verdicts = beyond > 0
    to_shuffle = {}
    for study in np.flatnonzero(np.abs(beyond) < leeway):
        rows, columns = tables[study].sum(axis=1), tables[study].sum(axis=0)
        table = tables[study][rows > 0][:, columns > 0]
        if table.shape[1] < table.shape[0] and not are_groups:
            table = table.T
        is_approximate, is_quick = _route(*_totals(table), are_groups=are_groups)
        if is_approximate:
            continue
        if is_quick:
            verdicts[study] = _exact_pvalue(*map(tuple, table.tolist())) < alpha
        elif leeway[study] > _SHUFFLING_ERROR:
            to_shuffle[study] = table
    if to_shuffle:
        verdicts[list(to_shuffle)] = _by_shuffling(list(to_shuffle.values()), alpha, rng)
    return verdicts


def _approximate(tables: Array, alpha: float, *, are_groups: bool) -> tuple[Array, Array]:
    """How far each sum of rank products is beyond its approximate critical value, in SDs.

    Also returns how far the true critical value might be from that one.
    """
    n = int(tables[0].sum())
    rows, columns = tables.sum(axis=2), tables.sum(axis=1)
    down, across = (x.cumsum(axis=1) - x / 2 - n / 2 for x in (rows, columns))  # centred midranks
    products = np.einsum("src,sr,sc->s", tables, down, across)
    sd = np.sqrt((rows * down**2).sum(axis=1) * (columns * across**2).sum(axis=1) / (n - 1))
    sd[sd == 0] = np.nan  # A variable is constant. NaN is neither significant nor close.
    z = z_critical(1 - alpha)
    if are_groups:
        critical = z + n / 4 / sd  # The correction for continuity is half a unit of U.
    else:
        t = t_critical(1 - alpha, n - 2)
        critical = t * math.sqrt((n - 1) / (t**2 + n - 2))
    # Ties make the sum move in steps and skew it, and a small sample gives it short tails.
    step = rows.max(axis=1) * columns.max(axis=1) / sd
    return np.abs(products) / sd - critical, step / 2 + z**3 / (4 * n)


def _totals(table: Array) -> tuple[tuple[int, ...], tuple[int, ...]]:
    return tuple(table.sum(axis=1).tolist()), tuple(table.sum(axis=0).tolist())


@lru_cache(maxsize=20_000)
def _route(
    row_totals: tuple[int, ...], column_totals: tuple[int, ...], *, are_groups: bool
) -> tuple[bool, bool]:
    """Whether `Effect.test` approximates, and whether the exact p is quick to find."""
    rows, columns = np.array(row_totals, np.int64), np.array(column_totals, np.int64)
    work = permuting.work_to_count(rows, columns)
    is_counted = are_groups and work <= MOST_WORK
    is_sparse = permuting.is_sparse(rows, columns, are_groups=are_groups)
    return not (is_counted or is_sparse), work <= _QUICK_WORK or len(columns) == 2


@lru_cache(maxsize=20_000)
def _exact_pvalue(first: tuple[int, ...], second: tuple[int, ...]) -> float:
    return rank_sum_pvalue(np.array([first, second], dtype=np.int64))


def _by_shuffling(tables: list[Array], alpha: float, rng: Generator) -> list[bool]:
    """Permutation tests of tables of n cases. One set of random deals serves them all."""
    draws = min(round(2 * _TAIL_DRAWS / min(alpha, 0.05)), permuting.DRAWS)
    cases = [permuting.cases_to_shuffle(table) for table in tables]
    most = max(len(moved) for moved, _, _ in cases)
    deals = _deals(int(tables[0].sum()), most, draws, rng)
    verdicts = []
    for moved, partners, observed in cases:
        sums = moved @ rng.permutation(partners).take(deals[: len(moved)])
        tail = min(np.count_nonzero(sums <= observed), np.count_nonzero(sums >= observed))
        verdicts.append(2 * int(tail) / draws < alpha)
    return verdicts


def _deals(n: int, size: int, draws: int, rng: Generator) -> Array:
    """`draws` columns, each of `size` different cases out of n. One shuffle deals several."""
    per_shuffle = n // size
    cases = np.tile(np.arange(n, dtype=np.intp), (math.ceil(draws / per_shuffle), 1))
    dealt = rng.permuted(cases, axis=1)[:, : per_shuffle * size]
    return dealt.reshape(-1, size)[:draws].T.copy()
