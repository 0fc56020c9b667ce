"""Populations that know their own value of a statistic, and can be sampled."""

import inspect
import math
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from .._checks import Array
from .._engine.effect import Effect, Undefined, basis_of
from .._engine.resampling import evaluate
from .._faults import Doubt
from .._input.table_doubts import vouched
from .._measures.spearman_r import spearman
from ._cases import Independent, Paired, check_comparable
from ._population import population_rho

EffectFunction = Callable[..., Effect]
Sizes = tuple[int, ...]  # one for each independent group

_ATTEMPTS = 1000
_ENDLESS = 1e14  # cases enough that a statistic's dependence on n is lost in rounding


class Population(Protocol):
    """Whatever knows its true value, and can give an effect from a sample of its own."""

    @property
    def shape(self) -> tuple[int, ...]: ...
    def truth(self, n: Sizes) -> float: ...
    def sample(self, n: Sizes, rng: np.random.Generator) -> tuple[Effect, int]: ...


@dataclass(frozen=True, eq=False)
class TablePopulation:
    """Two ordinal variables, as a table of probabilities or of counts."""

    table: Array
    statistic: EffectFunction = spearman

    @property
    def shape(self) -> tuple[int, ...]:
        """The numbers of categories."""
        return self.table.shape

    def truth(self, n: Sizes) -> float:
        """The statistic in the population."""
        if self.statistic is spearman:
            return population_rho(self.table)
        occupied = self.table > 0
        return in_the_limit(self.statistic(vouched(occupied)), n, self.table[occupied])

    def sample(self, n: Sizes, rng: np.random.Generator) -> tuple[Effect, int]:
        """The statistic in a sample, and how many draws had none first."""
        table, failed = draw_table(self.table / self.table.sum(), n[0], rng)
        return self.statistic(vouched(table)), failed


@dataclass(frozen=True)
class ContinuousPopulation:
    """Bivariate normal scores, among which a share of stray cases have unrelated scores."""

    rho: float
    stray: float = 0.0
    shape = (0, 0)

    def truth(self, n: Sizes) -> float:
        """Spearman's ρ."""
        return self.rho

    def sample(self, n: Sizes, rng: np.random.Generator) -> tuple[Effect, int]:
        """Spearman's r in a sample. No draw can fail, since no scores tie."""
        # Mixing in unrelated cases shrinks ρ in proportion; a normal r has ρ = (6/π) asin(r/2).
        r = 2 * math.sin(self.rho / (1 - self.stray) * math.pi / 6)
        x, noise = rng.standard_normal((2, *n))
        y = np.where(rng.random(n) < self.stray, noise, r * x + math.sqrt(1 - r**2) * noise)
        return spearman(x, y), 0


@dataclass(frozen=True, eq=False)
class SharesPopulation:
    """Independent groups, as a row of shares of the categories for each."""

    shares: Array
    statistic: EffectFunction

    @property
    def shape(self) -> tuple[int, ...]:
        """The numbers of groups and of categories."""
        return self.shares.shape

    def truth(self, n: Sizes) -> float:
        """The statistic in a population whose groups are in the proportions of the samples'."""
        whole = _Caller(self.statistic)([np.flatnonzero(row) for row in self.shares])
        return in_the_limit(whole, n, self.shares[self.shares > 0])

    def sample(self, n: Sizes, rng: np.random.Generator) -> tuple[Effect, int]:
        """The statistic in a sample, and how many draws had none first."""
        groups = list(zip(self.shares / self.shares.sum(axis=1, keepdims=True), n, strict=True))
        call = _Caller(self.statistic)
        return first_defined(lambda: call([rng.choice(len(p), size, p=p) for p, size in groups]))


@dataclass(frozen=True, eq=False)
class CasePopulation:
    """Cases in groups, or with several scores each, and perhaps with weights."""

    cases: Independent | Paired
    statistic: EffectFunction

    @property
    def shape(self) -> tuple[int, ...]:
        """The numbers of groups or measures and of distinct scores, 0 if they are continuous."""
        cases = self.cases
        scores = cases.measures if isinstance(cases, Paired) else cases.groups
        levels = len(np.unique(np.concatenate(scores)))
        return len(scores), levels if levels <= 100 else 0

    def truth(self, n: Sizes) -> float:
        """The statistic in a population whose groups are in the proportions of the samples'."""
        whole = self._of([slice(None)] * len(n))
        truth = in_the_limit(whole, n)
        if isinstance(self.cases, Paired) and whole.name.startswith(("paired", "matched")):
            check_comparable(self.cases)
        return truth

    def sample(self, n: Sizes, rng: np.random.Generator) -> tuple[Effect, int]:
        """The statistic in a sample, and how many draws had none first."""
        cases = self.cases
        pools = cases.measures[:1] if isinstance(cases, Paired) else cases.groups
        sizes = list(zip(map(len, pools), n, strict=True))
        return first_defined(lambda: self._of([rng.integers(of, size=size) for of, size in sizes]))

    def _of(self, chosen: Sequence[Any]) -> Effect:
        """The statistic of the cases chosen from each group."""
        cases = self.cases
        if isinstance(cases, Paired):
            weights = None if cases.weights is None else cases.weights[chosen[0]]
            return self._call([m[chosen[0]] for m in cases.measures], weights, paired=True)

        def taken(groups: list[Array]) -> list[Array]:
            return [group[places] for group, places in zip(groups, chosen, strict=True)]

        return self._call(taken(cases.groups), cases.weights and taken(cases.weights))

    @cached_property
    def _call(self) -> "_Caller":
        return _Caller(self.statistic)


def draw_table(probabilities: Array, n: int, rng: np.random.Generator) -> tuple[Array, int]:
    """A table of n cases in which both variables vary, and how many draws failed first."""
    for failed in range(_ATTEMPTS):
        table = rng.multinomial(n, probabilities.ravel()).reshape(probabilities.shape)
        if table.sum(axis=0).max() < n and table.sum(axis=1).max() < n:
            return table, failed
    raise ValueError(
        f"With n={n}, nearly every sample from this population has a constant variable, and so "
        "no correlation; use a larger n or less lopsided marginals."
    )


class _Caller:
    """Passes scores to a statistic as it expects them: one by one, or as one list of groups."""

    def __init__(self, statistic: EffectFunction) -> None:
        self._statistic = statistic
        self._signature = inspect.signature(statistic)
        self._parameters = dict(self._signature.parameters)  # which, unlike its view, pickles
        places = [p for p in self._parameters.values() if p.kind <= p.VAR_POSITIONAL]
        self._as_list = len(places) == 1 and places[0].kind != places[0].VAR_POSITIONAL
        self._as_list |= "groups" in self._parameters

    def __call__(self, scores: list[Array], weights: Any = None, paired: bool = False) -> Effect:
        options: dict[str, Any] = {} if weights is None else {"weights": weights}
        if paired and "paired" in self._parameters:
            options["paired"] = True
        arguments = [scores] if self._as_list else scores
        try:
            self._signature.bind(*arguments, **options)
        except TypeError as error:
            weighted = "" if weights is None else " and their weights"
            raise ValueError(
                f"statistic cannot take {len(scores)} sets of scores{weighted} ({error}); choose "
                "one that fits the population, and set its options with functools.partial."
            ) from None
        # A drawn sample can look like a user's slip, such as a group column, and is not one.
        with warnings.catch_warnings(action="ignore", category=Doubt):
            return self._statistic(*arguments, **options)


def first_defined(draw: Callable[[], Effect]) -> tuple[Effect, int]:
    for failed in range(_ATTEMPTS):
        try:
            return draw(), failed
        except Undefined:
            continue
    raise ValueError(
        "The statistic is undefined in nearly every sample from this population; "
        "use a larger n or scores that vary more."
    )


def in_the_limit(effect: Effect, n: Sizes, amounts: Array | None = None) -> float:
    """The statistic for endless cases, which show its patterns in proportion to `amounts`."""
    if not isinstance(effect, Effect) or (data := basis_of(effect).data) is None:
        raise TypeError(f"statistic returned {effect!r}; it must return an Effect of the scores.")
    patterns, statistic = data
    counts = (patterns.counts if amounts is None else amounts).astype(np.float64)
    if len(patterns.groups) != len(n) or len(counts) != len(patterns.counts):
        raise ValueError(
            f"{effect.name} does not fit this population. A correlation needs a table or "
            "simulation.Paired, with one n. A comparison needs a row of shares and an n for each "
            "group, simulation.Independent or, with paired=True, simulation.Paired."
        )
    for group, size in zip(patterns.groups, n, strict=True):
        counts[group] *= _ENDLESS * size / counts[group].sum()
    return float(evaluate(statistic(patterns), counts[:, None])[0])
