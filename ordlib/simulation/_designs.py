"""The conditions of each coverage study whose results the book reports."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import count, islice, product

import numpy as np

from .. import datasets
from .._checks import Array
from .._input.tables import crosstab
from . import _atlas, _companions, _whole_studies
from ._population import marginals, population, rho_bounds
from ._sampling import ContinuousPopulation, Population, Sizes, TablePopulation
from ._trials import METHODS

SHAPES = ("asymmetric", "symmetric", "uniform")
RHOS = (0.0, 0.1, 0.3, 0.5, 0.7, 0.9)
SIZES = (25, 50, 100, 200)

# The default was tuned on the populations of lower seeds, and never on these.
_ATLAS_SEEDS = dict.fromkeys(_atlas.FAMILIES, 6)
_FORMULAS = {
    "Spearman": ("bonett_wright",),
    "Kendall's family": ("wald",),
    "Two-group A": ("wald", "brunner_munzel"),
    "Paired A": ("bonett_price",),
}

_RIVALS = ("bca", "bonett_wright", "smoothed")

# Name, row variable, column variable and the lowest education included, in rising order of |ρ|.
_ANES = (
    ("Dole's views by party", "DoleLR", "PID", 1),
    ("income by party", "income", "PID", 1),
    ("education by income", "educ", "income", 1),
    ("own views by party (graduates)", "selfLR", "PID", 5),
)
# The lowest code of each category after the first, when a variable is merged into 4 or 5.
_ANES_CUTS: dict[str, dict[int, tuple[int, ...]]] = {
    "DoleLR": {4: (5, 6, 7), 5: (4, 5, 6, 7)},
    "selfLR": {4: (4, 5, 6), 5: (3, 4, 5, 6)},
    "educ": {4: (3, 4, 6), 5: (3, 4, 5, 6)},
    "income": {4: (12, 17, 22), 5: (12, 17, 21, 23)},
    "PID": {5: (1, 3, 4, 6)},
}


@dataclass(frozen=True, eq=False)
class Condition:
    """One cell of a design: everything that decides its result."""

    name: str
    population: Population
    n: int | Sizes
    seed: int
    methods: tuple[str, ...] = METHODS
    n_samples: int = 1000
    n_resamples: int = 2000
    level: float = 0.95

    @property
    def sizes(self) -> Sizes:
        """The size of each independent group of a sample."""
        return (self.n,) if isinstance(self.n, int) else self.n


def paper() -> Iterator[Condition]:
    """The 144 simulated conditions of Ruscio (2008)."""
    seeds = count(1000)
    for (name, source), n in product(_paper_populations(), SIZES):
        yield Condition(name, source, n, next(seeds))


def anes() -> Iterator[Condition]:
    """The paper's 32 conditions on real data, with ANES tables in place of Woods' (2007)."""
    seeds = count(2000)
    for (name, table), n in product(anes_tables(), (25, 50, 75, 100)):
        yield Condition(name, TablePopulation(table), n, next(seeds))


def tables() -> Iterator[Condition]:
    """Tables from 2 × 2 to 10 × 10, square and not."""
    seeds = count(3000)
    sizes = [(k, k) for k in (2, 3, 4, 5, 7, 10)] + [(2, 5), (3, 5), (4, 5), (10, 5)]
    for shape, (r, c) in product(("asymmetric", "uniform"), sizes):
        source = _cut_normal(_stretched(shape, r), _stretched(shape, c), 0.7)
        yield Condition(shape, source, 50, next(seeds), n_samples=2000)


def resamples() -> Iterator[Condition]:
    """B from 200 to 20,000, at 95% and 99%. A population's seed, and so its samples, stay fixed."""
    for seed, (shape, rho) in enumerate(product(SHAPES, (0.3, 0.7)), 4000):
        source = _cut_normal(marginals(shape, 5), marginals(shape, 5), rho)
        for level, b in product((0.95, 0.99), (200, 2000, 20_000)):
            methods = METHODS if b == 2000 else ("bca", "percentile")
            yield Condition(shape, source, 50, seed, methods, n_resamples=b, level=level)


def others() -> Iterator[Condition]:
    """Populations unlike the paper's: not cut from a normal, negative, tiny, large, continuous."""
    seeds = count(5000)
    for (name, source), n in product(_other_populations(), (10, 25, 100)):
        yield Condition(name, source, n, next(seeds), _RIVALS, n_samples=2000)


def validation() -> Iterator[Condition]:
    """The 144 conditions again, larger and on fresh seeds. Both methods see the same samples."""
    for method, cell in product(("smoothed", "bca"), paper()):
        yield Condition(cell.name, cell.population, cell.n, cell.seed + 5000, (method,), 5000)


def atlas() -> Iterator[Condition]:
    """Random populations for every family, with the family's published formulas."""
    for seed, (name, source, n) in enumerate(_atlas.entries(_ATLAS_SEEDS), 20_000):
        formula = _FORMULAS.get(name.partition(":")[0], ())
        methods = ("default", "bca", *(() if "tau-a" in name else formula))
        yield Condition(name, source, n, seed, methods)


def studies() -> Iterator[Condition]:
    """Random populations with strata, clusters or weights, and for differences and many pairs."""
    for seed, (name, source, n) in enumerate(_whole_studies.entries(seed=7), 40_000):
        yield Condition(name, source, n, seed, ("default",))


def peers() -> Iterator[Condition]:
    """SciPy's BCa on the atlas's own samples: the first ten small designs of two families."""
    for family in ("Spearman:", "Two-group A:"):
        small = (c for c in atlas() if c.name.startswith(family) and sum(c.sizes) <= 60)
        for condition in islice(small, 10):
            yield replace(condition, methods=("scipy_bca",))


def companions() -> Iterator[Condition]:
    """The studies in the companions to chapters 1, 3 and 4."""
    studies = (_companions.of_tau_c, _companions.of_superiority, _companions.of_rank_biserial)
    seeds = count(30_000)
    for study in studies:
        for (name, source, n), methods in study():
            yield Condition(name, source, n, next(seeds), methods)


_OF_CHAPTER_2 = (paper, anes, tables, resamples, others, validation)
DESIGNS: dict[str, Callable[[], Iterator[Condition]]] = {
    design.__name__: design for design in (*_OF_CHAPTER_2, atlas, studies, peers, companions)
}


def anes_tables() -> list[tuple[str, Array]]:
    """Four pairs of ANES variables, as named tables of counts: 5 × 5 first, then 4 × 5."""
    survey, found = datasets.anes(), []
    for rows, (name, x, y, education) in product((5, 4), _ANES):
        kept = survey["educ"] >= education
        merged = (np.digitize(survey[v][kept], _ANES_CUTS[v][k]) for v, k in ((x, rows), (y, 5)))
        found.append((name, crosstab(*merged)))
    return found


def _paper_populations() -> Iterator[tuple[str, Population]]:
    for shape, levels, rho in product(SHAPES, (5, 4), RHOS):
        rows, columns = marginals(shape, levels), marginals(shape, 5)
        # Symmetric 4 × 5 marginals stop short of 0.9, as the paper's Note 5 found.
        yield shape, _cut_normal(rows, columns, min(rho, rho_bounds(rows, columns)[1]))


def _other_populations() -> Iterator[tuple[str, Population]]:
    skewed, flat = marginals("asymmetric", 5), marginals("uniform", 5)
    polarised = np.array([0.4, 0.08, 0.04, 0.08, 0.4])
    # The two lowest categories go together, and the three highest are unrelated among themselves.
    floor = np.diag([0.2, 0.2, 0, 0, 0])
    floor[2:, 2:] = 0.6 / 9
    yield "copy or guess", _copy_or_guess(flat, 0.8)
    yield "copy or guess (skewed)", _copy_or_guess(skewed, 0.5)
    yield "agreement at one end", TablePopulation(floor)
    yield "V-shaped", TablePopulation(np.eye(5)[[4, 2, 0, 1, 3]] + 0.05)
    yield "negative", _cut_normal(skewed, skewed, -0.5)
    yield "negative (opposite skews)", _cut_normal(skewed, skewed[::-1], -0.8)
    yield "polarised", _cut_normal(polarised, polarised, 0.7)
    yield "2 × 2", _cut_normal(np.array([0.7, 0.3]), np.array([0.7, 0.3]), 0.3)
    yield "3 × 7", _cut_normal(np.ones(3), np.ones(7), 0.8)
    for rho in (0.0, 0.5, 0.9):
        yield "continuous", ContinuousPopulation(rho)
    yield "continuous (10% stray)", ContinuousPopulation(0.8, stray=0.1)


def _cut_normal(rows: Array, columns: Array, rho: float) -> Population:
    return TablePopulation(population(rows, columns, rho))


def _copy_or_guess(shares: Array, rho: float) -> Population:
    """The second answer copies the first with probability ρ, and is otherwise unrelated to it."""
    return TablePopulation(rho * np.diag(shares) + (1 - rho) * np.outer(shares, shares))


def _stretched(shape: str, levels: int) -> Array:
    """The paper's five categories, each spread evenly over its fifth of the scale, cut anew."""
    cumulative = np.append(0, marginals(shape, 5).cumsum())
    return np.diff(np.interp(np.linspace(0, 5, levels + 1), np.arange(6), cumulative))
