"""The rank test that goes with each design.

Each takes the patterns and a generator. SciPy gives the approximate p-values, `rank_sums` the exact
ones, and `permuting` those of other samples that are too sparse for an approximation.
"""

import math
from functools import partial
from itertools import combinations

import numpy as np
from numpy.random import Generator

from .._checks import Array
from .._engine.basis import Tests
from .._engine.patterns import Patterns, tally
from .._engine.significance import RankTest
from .._input.groups import Differences, Groups, Signs
from . import permuting, rank_sums
from .permuting import EXACT, FEW_CASES, PValue, scipy_stats

MAX_CASES = 5_000_000

_ALIKE = "The groups' scores come from one and the same distribution."
_INDEPENDENT = "The two variables are independent."
_ALL_TIED = "Every comparison is a tie, so there is nothing to test."
_NORMAL = "normal approximation, corrected for ties"
_CHI_SQUARED = "chi-squared approximation"
_T = "t approximation"


def of(data: Groups | Signs | Differences, zero_method: str = "wilcox") -> Tests:
    """The tests that fit a comparison, the usual one first."""
    if isinstance(data, Differences):
        return {"wilcoxon": partial(_wilcoxon, zero_method)}
    if isinstance(data, Signs):
        return {"sign": _sign} if data.k == 2 else {"friedman": _friedman}
    if data.group[-1] > 1:
        return {"kruskal_wallis": _kruskal_wallis}
    return {"mann_whitney": _mann_whitney, "brunner_munzel": _brunner_munzel}


def is_sparse(data: Patterns) -> bool:
    """Whether groups, or two variables, are too small or too lopsided for an approximation."""
    return permuting.is_sparse(*_marginals(data), are_groups=isinstance(data, Groups))


def _mann_whitney(data: Groups, rng: Generator) -> RankTest:
    u, approximate = scipy_stats().mannwhitneyu(*_ranked_groups(data), method="asymptotic")
    p = PValue(approximate, f"{_NORMAL} and continuity")
    if is_sparse(data) or permuting.work_to_count(*_marginals(data)) <= rank_sums.MOST_WORK:
        p = permuting.of_rank_products(_table(data), rng)
    return _result("Mann-Whitney test", "U", u, None, p, _ALIKE)


def _brunner_munzel(data: Groups, rng: Generator) -> RankTest:
    name = "Brunner-Munzel test"
    null = "A = 0.5: a score from either group is as likely to beat one from the other."
    x, y = _ranked_groups(data)
    if min(len(x), len(y)) < 2:
        raise ValueError(f"The {name} needs at least two cases in each group.")
    if x.min() > y.max() or x.max() < y.min():
        # There is no variance, and only two arrangements are so extreme.
        smaller = min(len(x), len(y))
        p = PValue(2 * scipy_stats().hypergeom.pmf(smaller, data.n, smaller, smaller), EXACT)
        return _result(name, "W", math.copysign(math.inf, x[0] - y[0]), None, p, null)
    w, approximate = scipy_stats().brunnermunzel(y, x)  # SciPy's W rises with its second group.
    if _should_draw_tables(data):
        p = permuting.over_tables(_table(data), _studentised, rng)
        return _result(name, "W", w, None, p, null)
    # SciPy does not return the degrees of freedom, which a report needs.
    shares = [np.var(r - scipy_stats().rankdata(r), ddof=1) * len(r) for r in (x, y)]
    df = sum(shares) ** 2 / (shares[0] ** 2 / (len(x) - 1) + shares[1] ** 2 / (len(y) - 1))
    return _result(name, "W", w, float(df), PValue(approximate, _T), null)


def _kruskal_wallis(data: Groups, rng: Generator) -> RankTest:
    ranks = _ranked_groups(data)
    h, approximate = scipy_stats().kruskal(*ranks)
    p = PValue(approximate, _CHI_SQUARED)
    if _should_draw_tables(data):
        p = permuting.over_tables(_table(data), _between_groups, rng, signed=False)
    return _result("Kruskal-Wallis test", "H", h, len(ranks) - 1, p, _ALIKE)


def _sign(data: Signs, rng: Generator) -> RankTest:
    higher, lower = (int(data.counts[data.codes[0] == sign].sum()) for sign in (1, -1))
    if higher + lower == 0:
        raise ValueError(_ALL_TIED)
    p = float(scipy_stats().binomtest(higher, higher + lower).pvalue)
    null = "Within a case, either score is as likely as the other to be the higher."
    method = f"exact binomial, on the {higher + lower:,} untied cases"
    return RankTest("Sign test", "number higher", higher, None, p, null, method)


def _wilcoxon(zero_method: str, data: Differences, rng: Generator) -> RankTest:
    (changes,) = _cases(data)
    sizes = np.abs(changes).astype(np.intp)
    counts = tally(sizes)[1:]
    rises = tally(sizes[changes > 0], len(counts) + 1)[1:]
    n = int(counts.sum())
    zeros = data.n - n if zero_method == "pratt" else 0  # which take the lowest ranks
    ranks = rank_sums.doubled_ranks(counts)
    positive = float(rises @ (ranks / 2 + zeros))
    # Past n(n + 1) zeros, one more rise outweighs any sizes, and further zeros do not change p.
    ranks += 2 * min(zeros, n * (n + 1))
    if rank_sums.signed_rank_work(counts, ranks) <= rank_sums.MOST_WORK:
        p = PValue(rank_sums.signed_rank_pvalue(rises, counts, ranks), EXACT)
    else:
        found = scipy_stats().wilcoxon(changes, zero_method=zero_method, method="approx")
        p = PValue(found.pvalue, _NORMAL)
    null = "The differences are spread symmetrically about zero."
    return _result("Wilcoxon signed-rank test", "T+", positive, None, p, null)


def _friedman(data: Signs, rng: Generator) -> RankTest:
    if not data.codes.any():
        raise ValueError(_ALL_TIED)
    ranks = np.full((data.k, data.n), (data.k + 1) / 2)
    for (i, j), sign in zip(combinations(range(data.k), 2), _cases(data), strict=True):
        ranks[i] += sign / 2
        ranks[j] -= sign / 2
    q, approximate = scipy_stats().friedmanchisquare(*ranks)
    p = PValue(approximate, _CHI_SQUARED)
    varied = ranks[:, np.ptp(ranks, axis=0) > 0]
    if varied.shape[1] < FEW_CASES:
        p = permuting.within_cases(varied, _spread, rng)
    null = "Within a case, every order of the measures is equally likely."
    return _result("Friedman test", "chi-squared", q, data.k - 1, p, null)


def _spearman(data: Patterns, rng: Generator) -> RankTest:
    name = "Test of Spearman's r"
    r, approximate = scipy_stats().spearmanr(*_cases(data))
    if is_sparse(data):
        p = permuting.of_rank_products(_table(data), rng)
        return _result(name, "r", r, None, p, _INDEPENDENT)
    t = r * math.sqrt((data.n - 2) / (1 - r**2)) if abs(r) < 1 else math.copysign(math.inf, r)
    return _result(name, "t", t, data.n - 2, PValue(approximate, _T), _INDEPENDENT)


def _kendall(data: Patterns, rng: Generator) -> RankTest:
    fewest_levels = min(len(totals) for totals in _marginals(data))
    if fewest_levels == 1:
        raise ValueError(_ALL_TIED)
    method = "auto" if data.n == 2 else "asymptotic"  # whose variance divides by n − 2
    tau, approximate = scipy_stats().kendalltau(*_cases(data), method=method)
    p = PValue(approximate, _NORMAL)
    if fewest_levels == 2 and is_sparse(data):
        p = permuting.of_rank_products(_table(data), rng)
    elif _should_draw_tables(data):
        p = permuting.over_tables(_table(data), _kendall_s, rng)
    return _result("Kendall's test", "tau-b", tau, None, p, _INDEPENDENT)


SPEARMAN: Tests = {"spearman": _spearman}
KENDALL: Tests = {"kendall": _kendall}


def _result(
    name: str, symbol: str, statistic: float, df: float | None, p: PValue, null: str
) -> RankTest:
    return RankTest(name, symbol, float(statistic), df, float(p.value), null, p.method, p.at_floor)


def _cases(data: Patterns) -> Array:
    """The codes of every case, as floats, whose sums cannot overflow."""
    if data.n > MAX_CASES:
        raise ValueError(f"{data.n:,} cases pass the limit of {MAX_CASES:,} for a test.")
    return np.repeat(data.codes, data.counts.astype(np.intp), axis=1).astype(np.float64)


def _ranked_groups(data: Groups) -> list[Array]:
    if len(data.levels) == 1:
        raise ValueError(_ALL_TIED)
    ends = np.cumsum([data.counts[group].sum() for group in data.groups])
    return np.split(scipy_stats().rankdata(_cases(data)[0]), ends[:-1].tolist())


def _spread(*ranks: Array, axis: int) -> Array:
    """The part of Friedman's statistic that a rearrangement moves."""
    return np.sum([r.sum(axis) ** 2 for r in ranks], axis=0)


def _sides(data: Patterns) -> tuple[Array, Array]:
    """Each pattern's row and column in the table of groups by scores, or of x by y."""
    if isinstance(data, Groups):
        return data.group, data.codes[0]
    return data.codes[0], data.codes[1]


def _marginals(data: Patterns) -> tuple[Array, Array]:
    rows, columns = (np.bincount(side.astype(np.intp), data.counts) for side in _sides(data))
    return rows.astype(np.int64), columns.astype(np.int64)


def _table(data: Patterns) -> Array:
    rows, columns = _sides(data)
    table = np.zeros((rows.max() + 1, columns.max() + 1), dtype=np.int64)
    np.add.at(table, (rows, columns), data.counts)
    return permuting.standard_form(table, are_groups=isinstance(data, Groups))


def _should_draw_tables(data: Patterns) -> bool:
    rows, columns = _marginals(data)
    return is_sparse(data) and len(rows) * len(columns) <= permuting.MOST_CELLS


def _centred_ranks(counts: Array) -> Array:
    """For each level along the last axis, the cases below it less those above it."""
    running = counts.cumsum(axis=-1)
    return 2 * running - counts - running[..., -1:]


def _between_groups(tables: Array) -> Array:
    """The part of Kruskal and Wallis's statistic that a rearrangement moves."""
    sums = tables @ _centred_ranks(tables[0].sum(axis=0))
    return (sums**2 / tables.sum(axis=2)).sum(axis=1)


def _kendall_s(tables: Array) -> Array:
    earlier_rows = tables.cumsum(axis=1) - tables
    return (tables * _centred_ranks(earlier_rows)).sum(axis=(1, 2))


def _studentised(tables: Array) -> Array:
    """Brunner and Munzel's statistic, as an angle, which is finite even with no variance."""
    sizes = tables.sum(axis=2, keepdims=True)
    shares = tables / sizes
    placements = _centred_ranks(shares[:, ::-1])
    means = (shares * placements).sum(axis=2, keepdims=True)
    variance = (shares * (placements - means) ** 2 / (sizes - 1)).sum(axis=(1, 2))
    return np.arctan2(means[:, 0, 0], np.sqrt(variance))
