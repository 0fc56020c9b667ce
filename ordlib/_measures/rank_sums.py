"""Exact p-values of the rank sum and the signed-rank sum, with or without ties.

Toss a coin for each case, and add up the ranks of those that it picks. The number picked from
cases that share a rank is binomial, so the sum's distribution takes one convolution for each
distinct rank. A fair coin gives the signed-rank test. For the rank sum we also keep track of how
many were picked, and look only at the picks that are as large as the group.
"""

import numpy as np

from .._checks import Array

# Work is counted in additions, so that the choice of method is the same on every computer.
MOST_WORK = 50_000_000  # about 50 ms
_STEP = 3000  # what one pass of a Python loop costs


def doubled_ranks(counts: Array) -> Array:
    """Twice the midrank of each level, which is a whole number."""
    return 2 * counts.cumsum() - counts + 1


def rank_sum_pvalue(table: Array) -> float:
    """The two-sided p of a table with a row for each of two groups and a column for each score."""
    counts, group = table.sum(axis=0), min(table, key=np.sum)
    size, ranks = int(group.sum()), doubled_ranks(counts)
    share = size / counts.sum()
    binomials = {count: _binomial(count, share, size) for count in set(counts.tolist())}

    # The commonest score is left until last, when it only has to fill the group up.
    commonest = counts.argmax()
    other_counts, other_ranks = np.delete(counts, commonest), np.delete(ranks, commonest)
    steps, unit = _in_units(other_ranks - other_ranks[0])
    chances = binomials[other_counts[0]][:, None]  # by the cases picked, and their sum of steps
    for count, step in zip(other_counts[1:].tolist(), steps[1:].tolist(), strict=True):
        height = min(len(chances) + count, size + 1)
        after = np.zeros((height, (height - 1) * step + 1))
        for picked, chance in enumerate(binomials[count]):
            before = chances[: height - picked, : after.shape[1] - picked * step]
            rows, columns = before.shape
            start = picked * step
            after[picked : picked + rows, start : start + columns] += chance * before
        chances = after

    picks = np.arange(len(chances), dtype=np.int64)
    picks = picks[size - picks <= counts[commonest]]
    chances = chances[picks] * binomials[counts[commonest]][size - picks, None]
    least = picks * other_ranks[0] + (size - picks) * ranks[commonest]
    sums = least[:, None] + unit * np.arange(chances.shape[1], dtype=np.int64)
    return _doubled_tail(sums, chances, group @ ranks)


def rank_sum_work(counts: Array, size: int) -> float:
    """The work of `rank_sum_pvalue`, from the cases at each score and the smaller group's size."""
    is_other = np.arange(len(counts)) != counts.argmax()
    other_counts, other_ranks = counts[is_other], doubled_ranks(counts)[is_other]
    steps, _ = _in_units(other_ranks - other_ranks[0])
    most_picked = np.minimum(other_counts.cumsum(), size).astype(np.float64)
    cells = (most_picked + 1) * (most_picked * steps + 1)  # in `chances`, after each score
    passes = np.minimum(other_counts[1:], size) + 1
    return float(passes @ (cells[:-1] + _STEP) + cells.sum() + 10 * cells[-1])


def signed_rank_pvalue(rises: Array, counts: Array, ranks: Array) -> float:
    """The two-sided p, from the rises, the cases and the doubled rank at each size of change."""
    steps, _ = _in_units(ranks)
    chances = np.ones(1)  # by the sum of steps
    for count, step in zip(counts.tolist(), steps.tolist(), strict=True):
        after = np.zeros(len(chances) + count * step)
        for picked, chance in enumerate(_binomial(count, 0.5, count)):
            start = picked * step
            after[start : start + len(chances)] += chance * chances
        chances = after
    # The distribution is symmetric, so the falls would give the same p as the rises.
    smaller_sum = int(min(rises @ steps, (counts - rises) @ steps))
    return _doubled_tail(np.arange(len(chances)), chances, smaller_sum)


def signed_rank_work(counts: Array, ranks: Array) -> float:
    """The work of `signed_rank_pvalue`."""
    steps, _ = _in_units(ranks)
    cells = np.cumsum(counts * steps, dtype=np.float64)
    return float((counts[1:] + 1) @ cells[:-1] + _STEP * (counts + 6).sum() + 10 * cells[-1])


def _in_units(ranks: Array) -> tuple[Array, int]:
    """Whole numbers divided by their greatest common divisor, and that divisor."""
    unit = max(int(np.gcd.reduce(ranks)), 1)
    return ranks // unit, unit


def _binomial(count: int, share: float, most: int) -> Array:
    """The relative chances of picking 0, 1, 2, ... of `count` cases, up to `most`."""
    picked = np.arange(1, min(count, most) + 1)
    ratios = (count - picked + 1) / picked * share / (1 - share)  # of each chance to the last
    logs = np.append(0, np.log(ratios).cumsum())
    chances = np.exp(logs - logs.max())
    return chances / chances.sum()


def _doubled_tail(sums: Array, chances: Array, observed: int) -> float:
    tail = min(chances[sums <= observed].sum(), chances[sums >= observed].sum())
    return float(min(1, 2 * tail / chances.sum()))
