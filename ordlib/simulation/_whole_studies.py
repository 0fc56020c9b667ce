"""The atlas's second part: random populations for the methods of "A whole study"."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

from .._checks import Array
from .._engine.effect import Effect, IntervalMethod
from .._engine.intervals import Interval
from .._measures import kendall_family as kendall
from .._measures.differences import difference
from .._measures.each_pair import pairwise
from .._measures.rank_biserial_r import rank_biserial
from .._measures.reporting import report
from .._measures.spearman_r import spearman
from .._measures.superiority_a import superiority
from ._atlas import Entry, random_groups, random_table
from ._cases import Independent, Paired
from ._random_scores import EFFECTS, Plan, cut_scores, draw_noise, draw_size, draw_weights
from ._sampling import (
    CasePopulation,
    EffectFunction,
    Population,
    Sizes,
    first_defined,
    in_the_limit,
)

Columns = dict[str, Array]

# Seven kinds and four sizes of effect have no common factor, so they meet in turn.
_KINDS = ("humped", "heaped", "continuous", "skewed", "rare", "humped", "free")
_UNITS = 600  # clusters in a population
_COMPARISONS: list[EffectFunction] = [superiority, rank_biserial]
_CORRELATIONS: list[EffectFunction] = [spearman, spearman, kendall.tau_b, kendall.tau_c]
_CORRELATIONS += [kendall.gamma, kendall.somers_d]


def entries(seed: int) -> Iterator[Entry]:
    """Every family's populations."""
    for number, (family, (count, make)) in enumerate(_FAMILIES.items()):
        for i in range(count):
            rng = np.random.default_rng([seed, number, i])
            effect, span = EFFECTS[i % len(EFFECTS)]
            plan = Plan(_KINDS[i % len(_KINDS)], effect, rng.uniform(*span), rng)
            name, population, n = make(plan)
            yield Entry(f"{family}: {name}, {plan.kind}, {effect}", population, n)


@dataclass(frozen=True, eq=False)
class _Units:
    """Cases that are sampled in whole units: one pool of them, or one for each group."""

    columns: Columns
    pools: list[list[Array]]  # each unit's rows
    statistic: Callable[[Columns, Array | None], Effect]  # of the columns and the clusters
    is_clustered: bool = True
    shape = (0, 0)

    def truth(self, n: Sizes) -> float:
        whole = self.statistic(self.columns, None)
        if len(n) == 1 and "group" in self.columns:  # chance sets the groups' sizes
            n = tuple(np.bincount(self.columns["group"].astype(np.intp)).tolist())
        return in_the_limit(whole, n)

    def sample(self, n: Sizes, rng: Generator) -> tuple[Effect, int]:
        def draw() -> Effect:
            chosen = zip(self.pools, n, strict=True)
            units = [pool[i] for pool, size in chosen for i in rng.integers(len(pool), size=size)]
            rows, cluster = np.concatenate(units), np.repeat(range(sum(n)), list(map(len, units)))
            columns = {name: values[rows] for name, values in self.columns.items()}
            return self.statistic(columns, cluster if self.is_clustered else None)

        return first_defined(draw)


def _of_groups(statistic: EffectFunction, cases: Columns, cluster: Array | None) -> Effect:
    def apart(values: Array | None) -> Any:
        return None if values is None else {g: values[cases["group"] == g] for g in (0, 1)}

    return statistic(apart(cases["x"]), strata=apart(cases.get("stratum")), clusters=apart(cluster))


def _of_pairs(statistic: EffectFunction, cases: Columns, cluster: Array | None) -> Effect:
    return statistic(cases["x"], cases["y"], clusters=cluster)


def _strata(plan: Plan) -> tuple[str, Population, Sizes]:
    """From 2 to 24 strata, which predict the score and the group, for 12 or more in each group."""
    rng, (base, own) = plan.rng, draw_noise(plan.rng, 2)
    group, count = np.arange(len(own)) % 2, int(2 * 12.5 ** rng.random())
    base = base + rng.choice([0, 0.5]) * group
    edges = np.quantile(base, rng.dirichlet(np.full(count, 3)).cumsum()[:-1])
    stratum, r = np.digitize(base, edges), rng.uniform(0, 0.8)
    shift = 2.6 * plan.strength * rng.uniform(0.7, 1.3, count)[stratum]
    x = cut_scores(plan, r * base + math.sqrt(1 - r**2) * (own - shift * group))
    pools = [list(np.flatnonzero(group == g)[:, None]) for g in (0, 1)]
    smaller = int(12 * 8 ** rng.random())
    n = (smaller, int(smaller * 3 ** rng.choice([0, rng.random()])))
    columns = {"x": x, "group": group, "stratum": stratum}
    population = _Units(columns, pools, partial(_of_groups, superiority), is_clustered=False)
    return f"A, {count} strata{', sparse' if smaller < 3 * count else ''}", population, n


def _clusters(plan: Plan) -> tuple[str, Population, Sizes]:
    """From 10 to 60 clusters, of a typical size from 2 to 30 that varies among them."""
    rng = plan.rng
    design = str(rng.choice(["between", "within", "visits", "paired", "correlation"]))
    typical, count, alike = (
        2 * 15 ** rng.random(),
        int(10 * 6.1 ** rng.random()),
        rng.uniform(0, 0.5),
    )
    sizes = np.maximum(typical * rng.lognormal(0, rng.uniform(0.2, 0.8), _UNITS), 1).astype(np.intp)
    if design == "visits":  # people who drop out after one to six
        sizes, alike = rng.integers(1, 7, _UNITS), rng.uniform(0.2, 0.8)
    cluster = np.repeat(np.arange(_UNITS), sizes)
    units, shift = np.split(np.arange(len(cluster)), sizes.cumsum()[:-1]), 2.6 * plan.strength
    shared, own = draw_noise(rng, 3)[:, :_UNITS], rng.standard_normal((3, len(cluster)))
    first, second, third = math.sqrt(alike) * shared[:, cluster] + math.sqrt(1 - alike) * own

    if design == "correlation":
        r, statistic = 0.97 * plan.strength, _CORRELATIONS[rng.integers(len(_CORRELATIONS))]
        x, y = cut_scores(plan, first), cut_scores(plan, r * first + math.sqrt(1 - r**2) * second)
        population = _Units({"x": x, "y": y}, [units], partial(_of_pairs, statistic))
        return statistic.__name__, population, (count,)
    if design == "paired":
        r, statistic = rng.uniform(0, 0.9), _COMPARISONS[rng.integers(len(_COMPARISONS))]
        x, y = cut_scores(plan, r**0.5 * first + (1 - r) ** 0.5 * np.array([second + shift, third]))
        paired = partial(_of_pairs, partial(statistic, paired=True))
        return f"paired {statistic.__name__}", _Units({"x": x, "y": y}, [units], paired), (count,)

    of_groups = partial(_of_groups, superiority)
    if design == "within":  # both groups in a cluster, whose effect varies from one to the next
        group = rng.integers(2, size=len(cluster))
        x = cut_scores(plan, np.where(group, first - shift, (first + second) / math.sqrt(2)))
        return "A, within", _Units({"x": x, "group": group}, [units], of_groups), (count,)
    columns = {"x": cut_scores(plan, first - shift * (cluster % 2)), "group": cluster % 2}
    if design == "visits":
        columns["stratum"] = np.concatenate([np.arange(size) for size in sizes])
    smaller = round(count * rng.uniform(0.3, 0.5))
    population = _Units(columns, [units[::2], units[1::2]], of_groups)
    return f"A, {design}", population, (smaller, count - smaller)


def _weighted(plan: Plan) -> tuple[str, Population, Sizes]:
    """Two variables, with weights that may be related to the first."""
    rng, r = plan.rng, 0.97 * plan.strength
    (first, second), statistic = draw_noise(rng, 2), _CORRELATIONS[rng.integers(len(_CORRELATIONS))]
    scores = [cut_scores(plan, first), cut_scores(plan, r * first + math.sqrt(1 - r**2) * second)]
    cases = Paired(scores, weights=draw_weights(rng, first[None])[0])
    return statistic.__name__, CasePopulation(cases, statistic), (draw_size(plan),)


@dataclass(frozen=True, eq=False)
class _TwoPopulations:
    """The difference between two populations, which share out the sample sizes."""

    first: Population
    second: Population
    shape = (0, 0)

    def truth(self, n: Sizes) -> float:
        return self.first.truth(n[: len(n) // 2]) - self.second.truth(n[len(n) // 2 :])

    def sample(self, n: Sizes, rng: Generator) -> tuple[Effect, int]:
        first, redrawn = self.first.sample(n[: len(n) // 2], rng)
        second, more = self.second.sample(n[len(n) // 2 :], rng)
        return difference(first, second), redrawn + more


def _difference(plan: Plan) -> tuple[str, Population, Sizes]:
    """Two values of A or of ρ, from populations of one kind."""
    make, statistic = ((random_groups, superiority), (random_table, spearman))[plan.rng.integers(2)]
    first, n1 = make(plan, statistic)
    second, n2 = make(plan._replace(strength=plan.strength * plan.rng.random()), statistic)
    return statistic.__name__, _TwoPopulations(first, second), n1 + n2


class _Errors(Effect):
    """The errors of several estimates. Their intervals cover together if the worst one does."""

    effects: dict[Any, Effect]
    truths: Array

    @property
    def methods(self) -> tuple[IntervalMethod, ...]:
        return ()

    def confidence_interval(self, confidence_level: float = 0.95, **options: Any) -> Interval:
        table = report(self.effects, confidence_level=confidence_level, adjust=True, **options)
        low, high = table["low"] - self.truths, table["high"] - self.truths
        worst = np.argmax(np.maximum(low, -high))
        return Interval(low[worst], high[worst], "bonferroni", confidence_level)


@dataclass(frozen=True, eq=False)
class _EveryPair:
    """A for each two of several groups, less its value in the population."""

    groups: list[Array]
    truths: Array
    shape = (0, 0)

    def truth(self, n: Sizes) -> float:
        return 0.0

    def sample(self, n: Sizes, rng: Generator) -> tuple[Effect, int]:
        effects = pairwise([rng.choice(x, size) for x, size in zip(self.groups, n, strict=True)])
        mean = np.mean([effect.estimate for effect in effects.values()] - self.truths)
        errors = _Errors("error", float(mean), sum(n), 0)
        vars(errors).update(effects=effects, truths=self.truths)
        return errors, 0


def _pairs(plan: Plan) -> tuple[str, Population, Sizes]:
    """Three to five groups."""
    population, n = random_groups(plan, superiority, k=(3, 5))
    assert isinstance(population, CasePopulation) and isinstance(population.cases, Independent)
    groups = population.cases.groups
    truths = np.array([effect.estimate for effect in pairwise(groups).values()])
    return f"A, {len(groups)} groups", _EveryPair(groups, truths), n


_FAMILIES: dict[str, tuple[int, Callable[[Plan], tuple[str, Population, Sizes]]]] = {
    "Strata": (56, _strata),
    "Clusters": (84, _clusters),
    "Weighted correlations": (21, _weighted),
    "Differences": (21, _difference),
    "All pairs": (14, _pairs),
}
