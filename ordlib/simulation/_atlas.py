"""The atlas: populations made at random, on which the default interval is put to the test.

Every family cycles through the kinds of scores and the sizes of effect, so that none is left out
by chance. All else is drawn: marginals, spreads, weights and sample sizes.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import permutations
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from .. import datasets
from .._checks import Array
from .._measures import k_groups
from .._measures import kendall_family as kendall
from .._measures.mean_based import rank_eta_squared
from .._measures.rank_biserial_r import rank_biserial
from .._measures.spearman_r import spearman
from .._measures.superiority_a import superiority
from . import _real
from ._cases import Independent, Paired
from ._population import cut_normal
from ._sampling import CasePopulation, EffectFunction, Population, Sizes, TablePopulation

POPULATIONS = 60  # in each family

# Seven kinds and four sizes have no common factor, so every kind meets every size.
_KINDS = ("humped", "heaped", "continuous", "skewed", "rare", "real", "free")
_EFFECTS = [
    ("no effect", (0.0, 0.0)),
    ("small effect", (0.05, 0.3)),
    ("medium effect", (0.3, 0.65)),
    ("large effect", (0.65, 1.0)),
]
_STRONG = [("clean", (0.85, 0.97)), ("clean", (0.85, 0.97)), ("strays", (0.85, 0.97))]
_CASES = 4800  # in a population of cases; a multiple of 5!, the orders of five measures


class Plan(NamedTuple):
    """What is settled about a population before chance fills in the rest."""

    kind: str
    effect: str
    strength: float  # from 0 to 1
    rng: Generator


class Entry(NamedTuple):
    """A population of the atlas, and the size of its samples."""

    name: str  # "family: statistic, kind of scores, size of effect", then any group sizes
    population: Population
    n: Sizes


def entries(seeds: Mapping[str, int]) -> Iterator[Entry]:
    """Each family's populations, made from its seed."""
    for number, (family, statistics) in enumerate(_FAMILIES.items()):
        for i in range(POPULATIONS):
            rng = np.random.default_rng([seeds[family], number, i])
            name, statistic, make = statistics[rng.integers(len(statistics))]
            effects = _STRONG if family == "Strong correlations" else _EFFECTS
            effect, span = effects[i % len(effects)]
            plan = Plan(_KINDS[i % len(_KINDS)], effect, rng.uniform(*span), rng)
            size = "" if plan.kind == "real" else f", {effect}"
            population, n = make(plan, statistic)
            split = f", {' + '.join(map(str, n))}" if len(n) > 1 else ""
            yield Entry(f"{family}: {name}, {plan.kind}{size}{split}", population, n)


def _table(plan: Plan, statistic: EffectFunction) -> tuple[Population, Sizes]:
    """Two variables, cut from a normal distribution among which some cases may be strays."""
    rng, n = plan.rng, (_size(plan),)
    if plan.kind == "real":
        return TablePopulation(_real.table(rng), statistic), n
    latent = 0.97 * plan.strength * rng.choice([1, 1, -1])
    stray = rng.uniform(0.03, 0.2) if rng.random() < 0.3 else 0
    if plan.kind == "continuous":
        return _uncut(latent, stray, statistic, rng), n
    rows = _marginal(plan, 7)
    columns = rows if rng.random() < 0.3 else _marginal(plan, 7)
    return _cut(rows, columns, latent, stray, statistic), n


def _retest(plan: Plan, statistic: EffectFunction) -> tuple[Population, Sizes]:
    """One scale of four to nine levels, used twice with much the same result."""
    rng, n = plan.rng, (_size(plan),)
    if plan.kind == "real":
        eyes = datasets.eye_grades(str(rng.choice(["female", "male"])))
        return TablePopulation(eyes, statistic), n
    stray = rng.uniform(0.02, 0.12) if plan.effect == "strays" else 0
    if plan.kind == "continuous":
        return _uncut(plan.strength, stray, statistic, rng), n
    shares = _marginal(plan, 9, fewest=4)
    return _cut(shares, shares, plan.strength, stray, statistic), n


def _uncut(latent: float, stray: float, statistic: EffectFunction, rng: Generator) -> Population:
    x, noise = rng.standard_normal((2, _CASES))
    related = latent * x + math.sqrt(1 - latent**2) * noise
    y = np.where(rng.random(_CASES) < stray, noise, related)
    return CasePopulation(Paired([x, y]), statistic)


def _cut(
    rows: Array, columns: Array, latent: float, stray: float, statistic: EffectFunction
) -> Population:
    table = cut_normal(rows, columns, math.asin(latent))
    return TablePopulation((1 - stray) * table + stray * np.outer(rows, columns), statistic)


def _groups(
    plan: Plan, statistic: EffectFunction, *, k: tuple[int, int] = (2, 2), weighted: bool = False
) -> tuple[Population, Sizes]:
    """Independent groups, which may differ in size and spread as well as in level."""
    rng = plan.rng
    if plan.kind == "real":
        groups, weights = _real.groups(rng, k, weighted)
    else:
        count, noise = int(rng.integers(k[0], k[1] + 1)), _noise(rng, 1)
        spreads = 3 ** rng.random(count) if rng.random() < 0.5 else np.ones(count)
        latent = noise * (spreads / np.sqrt(np.mean(spreads**2)))[:, None] + _shifts(plan, count)
        groups = list(_scores(plan, latent))
        weights = list(_weights(rng, latent)) if weighted else None
    smallest = _size(plan, most=100 if len(groups) == 2 else 50)
    ratios = np.ones(len(groups))
    if rng.random() < 0.6:
        ratios[1:] = (10 if len(groups) == 2 else 4) ** rng.random(len(groups) - 1)
    sizes = np.minimum(smallest * rng.permutation(ratios), _most(plan) * 2 // len(groups))
    population = CasePopulation(Independent(groups, weights=weights), statistic)
    return population, tuple(max(int(size), 10) for size in sizes)


def _measures(
    plan: Plan, statistic: EffectFunction, *, k: tuple[int, int] = (2, 2), weighted: bool = False
) -> tuple[Population, Sizes]:
    """Repeated measures, from unrelated to so alike that few cases change."""
    rng = plan.rng
    if plan.kind == "real":
        measures = _real.measures(rng, k)
        latent = np.array(measures)
    else:
        count, alike = int(rng.integers(k[0], k[1] + 1)), rng.uniform(0, 0.9)
        own = _noise(rng, count)
        if (
            plan.effect == "no effect"
        ):  # every case comes in every order, so that no measure leads at all
            orders = list(permutations(range(count)))
            own = np.hstack([own[order, : _CASES // len(orders)] for order in orders])
            shared = np.tile(rng.standard_normal(_CASES // len(orders)), len(orders))
        else:
            shared = rng.standard_normal(_CASES)
        latent = math.sqrt(alike) * shared + math.sqrt(1 - alike) * (own + _shifts(plan, count))
        measures = list(_scores(plan, latent))
    weights = _weights(rng, latent[:1] - latent[1:2])[0] if weighted else None
    return CasePopulation(Paired(measures, weights=weights), statistic), (_size(plan),)


def _size(plan: Plan, most: int = 200) -> int:
    """From 10 cases up, as often 10 to 20 as 100 to 200. One in ten is ten times as large."""
    size = 10 * (most / 10) ** plan.rng.random() * (10 if plan.rng.random() < 0.1 else 1)
    return int(min(size, _most(plan)))


def _most(plan: Plan) -> int:
    """Continuous scores cost time for every case."""
    return 120 if plan.kind == "continuous" else 2000


def _marginal(plan: Plan, most: int, fewest: int = 2) -> Array:
    rng = plan.rng
    levels = int(rng.integers(fewest, most + 1))
    place = np.linspace(-1, 1, levels)
    shares = rng.dirichlet(np.full(levels, 1.5 if plan.kind == "free" else 8))
    if plan.kind == "humped":
        shares *= np.exp(-rng.uniform(0, 2.5) * place**2)
    elif plan.kind == "skewed":
        shares *= np.exp(-rng.uniform(0.5, 1.8) * place)
    elif plan.kind in ("heaped", "rare"):  # a floor, a ceiling or a heap, or else a rare category
        share = rng.uniform(0.6, 0.92) if plan.kind == "heaped" else rng.uniform(0.02, 0.1)
        level = rng.choice([0, 0, levels // 2])
        shares[level] = (shares.sum() - shares[level]) * share / (1 - share)
    return (shares / shares.sum())[:: rng.choice([1, 1, -1])]


def _noise(rng: Generator, rows: int) -> Array:
    """Latent scores with a mean of 0 and an SD of 1: normal, heavy-tailed or skewed."""
    draw = (rng.standard_normal, partial(rng.standard_t, 4), partial(rng.standard_gamma, 2))
    noise = np.asarray(draw[rng.choice([0, 0, 1, 2])](size=(rows, _CASES)))
    return (noise - noise.mean()) / noise.std()


def _shifts(plan: Plan, k: int) -> Array:
    """The latent means, up to 2.6 SD apart: in even steps, with one apart, or anyhow."""
    rng = plan.rng
    layouts = (np.arange(k), np.arange(k) == rng.integers(k), rng.random(k))
    means = layouts[rng.integers(len(layouts))]
    means = (means - means.mean()) / np.ptp(means.astype(np.float64))
    return 2.6 * plan.strength * rng.choice([-1, 1]) * means[:, None]


def _scores(plan: Plan, latent: Array) -> Array:
    """Cut latent scores into categories, whose shares over all the groups are a marginal."""
    if plan.kind == "continuous":
        return latent
    return np.digitize(latent, np.quantile(latent, _marginal(plan, 11).cumsum()[:-1]))


def _weights(rng: Generator, latent: Array) -> Array:
    """Weights for a few strata or for many, and in half of the populations related to the score."""
    related = rng.choice([0, 0, -1, 1]) * rng.uniform(0.3, 0.7)
    standard = (latent - latent.mean(axis=1, keepdims=True)) / latent.std(axis=1, keepdims=True)
    z = related * standard + math.sqrt(1 - related**2) * rng.standard_normal(latent.shape)
    step = rng.choice([0.5, 1.0, 2.0])
    return np.exp(rng.uniform(0.3, 0.8) * step * (z.clip(-2.5, 2.5) / step).round())


_Maker = Callable[[Plan, EffectFunction], tuple[Population, Sizes]]
_SEVERAL: dict[str, _Maker] = {
    "": partial(_groups, k=(3, 5)),
    "paired ": partial(_measures, k=(3, 5)),
}
_FAMILIES: dict[str, list[tuple[str, EffectFunction, _Maker]]] = {
    "Spearman": [("rho", spearman, _table)],
    "Kendall's family": [
        ("tau-a", kendall.tau_a, _table),
        ("tau-b", kendall.tau_b, _table),
        ("tau-c", kendall.tau_c, _table),
        ("gamma", kendall.gamma, _table),
        ("Somers' d", kendall.somers_d, _table),
    ],
    "Exact-bound tau-c": [("tau-c", partial(kendall.tau_c, bound="exact"), _table)],
    "Two-group A": [("A", superiority, _groups)],
    "Weighted A": [
        *[("A", superiority, partial(_groups, weighted=True))] * 2,
        ("paired A", superiority, partial(_measures, weighted=True)),
    ],
    "Paired A": [("paired A", superiority, _measures)],
    "Matched pairs": [
        (zeros, partial(rank_biserial, zero_method=zeros), _measures)
        for zeros in ("wilcox", "wilcox", "pratt")
    ],
    "Ord and IK": [
        (design + name, statistic, make)
        for design, make in _SEVERAL.items()
        for name, statistic in (
            ("Ord", k_groups.superiority_ord),
            ("IK", partial(k_groups.superiority_ik, index=0)),
        )
    ],
    "AAD and AAPD": [
        (design + name, statistic, make)
        for design, make in _SEVERAL.items()
        for name, statistic in (
            ("AAD", k_groups.superiority_aad),
            ("AAPD", k_groups.superiority_aapd),
        )
    ],
    "Rank eta squared": [("eta squared", rank_eta_squared, _groups)],
    "Strong correlations": [
        *[("rho", spearman, _retest)] * 3,
        ("tau-b", kendall.tau_b, _retest),
        ("gamma", kendall.gamma, _retest),
        ("Somers' d", kendall.somers_d, _retest),
    ],
}
FAMILIES = tuple(_FAMILIES)
