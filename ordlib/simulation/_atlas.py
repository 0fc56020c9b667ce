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
from ._random_scores import (
    CASES,
    EFFECTS,
    Plan,
    cut_scores,
    draw_marginal,
    draw_noise,
    draw_shifts,
    draw_size,
    draw_weights,
    most_cases,
)
from ._sampling import CasePopulation, EffectFunction, Population, Sizes, TablePopulation

POPULATIONS = 60  # in each family

# Seven kinds and four sizes have no common factor, so every kind meets every size.
_KINDS = ("humped", "heaped", "continuous", "skewed", "rare", "real", "free")
_STRONG = [("clean", (0.85, 0.97)), ("clean", (0.85, 0.97)), ("strays", (0.85, 0.97))]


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
            effects = _STRONG if family == "Strong correlations" else EFFECTS
            effect, span = effects[i % len(effects)]
            plan = Plan(_KINDS[i % len(_KINDS)], effect, rng.uniform(*span), rng)
            size = "" if plan.kind == "real" else f", {effect}"
            population, n = make(plan, statistic)
            split = f", {' + '.join(map(str, n))}" if len(n) > 1 else ""
            yield Entry(f"{family}: {name}, {plan.kind}{size}{split}", population, n)


def random_table(plan: Plan, statistic: EffectFunction) -> tuple[Population, Sizes]:
    """Two variables, cut from a normal distribution among which some cases may be strays."""
    rng, n = plan.rng, (draw_size(plan),)
    if plan.kind == "real":
        return TablePopulation(_real.table(rng), statistic), n
    latent = 0.97 * plan.strength * rng.choice([1, 1, -1])
    stray = rng.uniform(0.03, 0.2) if rng.random() < 0.3 else 0
    if plan.kind == "continuous":
        return _uncut(latent, stray, statistic, rng), n
    rows = draw_marginal(plan, 7)
    columns = rows if rng.random() < 0.3 else draw_marginal(plan, 7)
    return _cut(rows, columns, latent, stray, statistic), n


def _retest(plan: Plan, statistic: EffectFunction) -> tuple[Population, Sizes]:
    """One scale of four to nine levels, used twice with much the same result."""
    rng, n = plan.rng, (draw_size(plan),)
    if plan.kind == "real":
        eyes = datasets.eye_grades(str(rng.choice(["female", "male"])))
        return TablePopulation(eyes, statistic), n
    stray = rng.uniform(0.02, 0.12) if plan.effect == "strays" else 0
    if plan.kind == "continuous":
        return _uncut(plan.strength, stray, statistic, rng), n
    shares = draw_marginal(plan, 9, fewest=4)
    return _cut(shares, shares, plan.strength, stray, statistic), n


def _uncut(latent: float, stray: float, statistic: EffectFunction, rng: Generator) -> Population:
    x, noise = rng.standard_normal((2, CASES))
    related = latent * x + math.sqrt(1 - latent**2) * noise
    y = np.where(rng.random(CASES) < stray, noise, related)
    return CasePopulation(Paired([x, y]), statistic)


def _cut(
    rows: Array, columns: Array, latent: float, stray: float, statistic: EffectFunction
) -> Population:
    table = cut_normal(rows, columns, math.asin(latent))
    return TablePopulation((1 - stray) * table + stray * np.outer(rows, columns), statistic)


def random_groups(
    plan: Plan, statistic: EffectFunction, *, k: tuple[int, int] = (2, 2), weighted: bool = False
) -> tuple[Population, Sizes]:
    """Independent groups, which may differ in size and spread as well as in level."""
    rng = plan.rng
    if plan.kind == "real":
        groups, weights = _real.groups(rng, k, weighted)
    else:
        count, noise = int(rng.integers(k[0], k[1] + 1)), draw_noise(rng, 1)
        spreads = 3 ** rng.random(count) if rng.random() < 0.5 else np.ones(count)
        latent = noise * (spreads / np.sqrt(np.mean(spreads**2)))[:, None] + draw_shifts(
            plan, count
        )
        groups = list(cut_scores(plan, latent))
        weights = list(draw_weights(rng, latent)) if weighted else None
    smallest = draw_size(plan, most=100 if len(groups) == 2 else 50)
    ratios = np.ones(len(groups))
    if rng.random() < 0.6:
        ratios[1:] = (10 if len(groups) == 2 else 4) ** rng.random(len(groups) - 1)
    sizes = np.minimum(smallest * rng.permutation(ratios), most_cases(plan) * 2 // len(groups))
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
        own = draw_noise(rng, count)
        if plan.effect == "no effect":  # each case comes in every order, so that no measure leads
            orders = list(permutations(range(count)))
            own = np.hstack([own[order, : CASES // len(orders)] for order in orders])
            shared = np.tile(rng.standard_normal(CASES // len(orders)), len(orders))
        else:
            shared = rng.standard_normal(CASES)
        latent = math.sqrt(alike) * shared + math.sqrt(1 - alike) * (own + draw_shifts(plan, count))
        measures = list(cut_scores(plan, latent))
    weights = draw_weights(rng, latent[:1] - latent[1:2])[0] if weighted else None
    return CasePopulation(Paired(measures, weights=weights), statistic), (draw_size(plan),)


_Maker = Callable[[Plan, EffectFunction], tuple[Population, Sizes]]
_SEVERAL: dict[str, _Maker] = {
    "": partial(random_groups, k=(3, 5)),
    "paired ": partial(_measures, k=(3, 5)),
}
_FAMILIES: dict[str, list[tuple[str, EffectFunction, _Maker]]] = {
    "Spearman": [("rho", spearman, random_table)],
    "Kendall's family": [
        ("tau-a", kendall.tau_a, random_table),
        ("tau-b", kendall.tau_b, random_table),
        ("tau-c", kendall.tau_c, random_table),
        ("gamma", kendall.gamma, random_table),
        ("Somers' d", kendall.somers_d, random_table),
    ],
    "Exact-bound tau-c": [("tau-c", partial(kendall.tau_c, bound="exact"), random_table)],
    "Two-group A": [("A", superiority, random_groups)],
    "Weighted A": [
        *[("A", superiority, partial(random_groups, weighted=True))] * 2,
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
    "Rank eta squared": [("eta squared", rank_eta_squared, random_groups)],
    "Strong correlations": [
        *[("rho", spearman, _retest)] * 3,
        ("tau-b", kendall.tau_b, _retest),
        ("gamma", kendall.gamma, _retest),
        ("Somers' d", kendall.somers_d, _retest),
    ],
}
FAMILIES = tuple(_FAMILIES)
