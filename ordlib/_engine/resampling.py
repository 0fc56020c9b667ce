"""The bootstrap and the jackknife, done on counts for every statistic."""

import math
from collections.abc import Callable

import numpy as np

from .._checks import Array
from .intervals import NoInterval
from .multinomial import resample
from .patterns import ManyPasses, OfCounts, Patterns
from .progress import Report, ignore, part

MAX_RESAMPLES = 1_000_000
MAX_WORK = 10_000_000_000  # patterns × resamples

_BATCH_NUMBERS = 2**16  # a batch this small stays in the processor's cache
_MAX_BATCH = 2048


def bootstrap(
    patterns: Patterns,
    statistic: OfCounts,
    n_resamples: int,
    rng: np.random.Generator,
    report: Report = ignore,
) -> Array:
    """The statistic in resamples of the cases, each group keeping its size."""
    if any(patterns.counts[group].sum() < 2 for group in patterns.groups):
        raise NoInterval("a single case cannot be resampled")
    groups = draw_order(patterns)

    def draw(batch: int) -> Array:
        counts = np.empty((len(patterns.counts), batch))
        for group in groups:
            counts[group] = resample(patterns.counts[group], batch, rng)
        return counts

    return simulate(statistic, draw, n_resamples, len(patterns.counts), report)


def simulate(
    statistic: OfCounts,
    draw: Callable[[int], Array],
    n_resamples: int,
    size: int,
    report: Report = ignore,
) -> Array:
    """The statistic in random batches, drawing again wherever it is undefined.

    `size` is the number of patterns, which sets how many resamples a batch can hold. A statistic
    may have several rows of values.
    """
    values, needed, drawn = [], n_resamples, 0
    while needed:
        if drawn > 100 * n_resamples + 1000:
            raise NoInterval("the statistic is undefined in nearly every resample")
        batch = min(needed, _evaluated_together(statistic, size))
        if batch <= _batch_size(size):
            counts = draw(batch)
        else:  # a seed's resamples depend on how many are drawn at once
            counts = np.ascontiguousarray(np.array([draw(1)[:, 0] for _ in range(batch)]).T)
        found = evaluate(statistic, counts)
        values.append(found[..., ~np.isnan(np.atleast_2d(found)).any(axis=0)])
        needed -= values[-1].shape[-1]
        drawn += batch
        report(1 - needed / n_resamples)
    return np.concatenate(values, axis=-1)


def evaluate(statistic: OfCounts, counts: Array) -> Array:
    """The statistic of a batch, with NaN and no warning where it is undefined."""
    with np.errstate(divide="ignore", invalid="ignore"):
        values = statistic(counts)
    return np.where(np.isfinite(values), values, np.nan)


def draw_order(patterns: Patterns) -> list[slice]:
    """The groups in an order set by their contents, so that swapping two changes no resample."""
    contents = (patterns.counts, patterns.codes, patterns.weights)
    return sorted(patterns.groups, key=lambda g: [part[..., g].tobytes() for part in contents])


def acceleration(
    patterns: Patterns, statistic: OfCounts, estimate: float, report: Report = ignore
) -> float:
    """BCa's acceleration, from the jackknife within each group (Ruscio 2008, Eq. 13).

    Cases with the same pattern give the same jackknife value, so each is computed once and
    counted as often as it occurs. A value that is undefined is left out. With each case's
    influence u, the mean jackknife value less its own, ``a = sum(u³) / (6 sum(u²)^1.5)``.
    """
    squares = cubes = 0.0
    for group in patterns.groups:
        n = int(patterns.counts[group].sum())
        stage = part(report, group.start / len(patterns.counts), group.stop / len(patterns.counts))
        values, removed, repeats = _jackknife(patterns, statistic, group, stage)
        defined = ~np.isnan(values)
        if not defined.any():
            continue
        change, removed, repeats = estimate - values[defined], removed[defined], repeats[defined]
        mean = (repeats * change).sum() / (repeats * removed).sum()
        influence = (change - removed * mean) * (n - 1) / n
        squares += (repeats * influence**2).sum()
        cubes += (repeats * influence**3).sum()
    return float(cubes / (6 * squares**1.5)) if squares > 1e-28 else 0.0


def without_each_case(patterns: Patterns, statistic: OfCounts) -> tuple[Array, Array]:
    """The statistic with a case left out, and how many cases give each value.

    Where cases are left out in blocks, as in `_jackknife`, each block counts as one.
    """
    values, _, repeats = _jackknife(patterns, statistic, slice(0, len(patterns.counts)), ignore)
    return values, repeats


def without_each_cluster(patterns: Patterns, statistic: OfCounts) -> Array:
    """The statistic of the total counts, less those of each cluster in turn."""
    assert patterns.clusters is not None
    (cluster, pattern, count), size = patterns.clusters, len(patterns.counts)
    if size * patterns.n_clusters > MAX_WORK:
        raise ValueError(
            f"{patterns.n_clusters:,} clusters with {size:,} distinct patterns pass the limit of "
            f"{MAX_WORK:,} for the two multiplied; round the scores or the weights."
        )
    values, observed, step = [], patterns.observed, _evaluated_together(statistic, size)
    for start in range(0, patterns.n_clusters, step):
        batch = np.repeat(observed, min(step, patterns.n_clusters - start), axis=1)
        chosen = slice(*np.searchsorted(cluster, [start, start + step]))
        batch[pattern[chosen], cluster[chosen] - start] -= count[chosen]
        values.append(evaluate(statistic, batch))
    return np.concatenate(values)


def _jackknife(
    patterns: Patterns, statistic: OfCounts, group: slice, report: Report
) -> tuple[Array, Array, Array]:
    """Jackknife values, the number of cases that each leaves out, and how often each occurs.

    Leaving out each of K patterns in turn takes K² steps. Past a thousand patterns, they are
    therefore left out in shuffled blocks of patterns with equal counts: about a thousand blocks,
    falling to a hundred for the largest data, whose acceleration is all but zero.
    """
    counts = patterns.counts[group]
    blocks = min(1000, max(100, 20_000_000 // len(patterns.counts)))
    size = math.ceil(len(counts) / blocks)
    members = block = np.arange(len(counts))
    if size > 1:
        members = np.random.default_rng(0).permutation(members)
        members = members[np.argsort(counts[members], kind="stable")]
        starts = (block % size == 0) | (np.diff(counts[members], prepend=0) != 0)
        block = np.cumsum(starts) - 1
    _, first, removed = np.unique(block, return_index=True, return_counts=True)

    values, observed = [], patterns.observed
    step = _evaluated_together(statistic, len(patterns.counts))
    for start in range(0, len(first), step):
        batch = np.repeat(observed, len(first[start : start + step]), axis=1)
        chosen = slice(*np.searchsorted(block, [start, start + step]))
        batch[group.start + members[chosen], block[chosen] - start] -= 1
        values.append(evaluate(statistic, batch))
        report(min((start + step) / len(first), 1))
    return np.concatenate(values), removed, counts[members[first]]


def _batch_size(size: int) -> int:
    batch = min(_BATCH_NUMBERS // size, _MAX_BATCH)
    return batch if batch >= 8 else 1  # numpy is slower on a very narrow array than on one column


def _evaluated_together(statistic: OfCounts, size: int) -> int:
    wide = isinstance(statistic, ManyPasses) and size <= 2**17
    return max(_batch_size(size), 8 if wide else 1)
