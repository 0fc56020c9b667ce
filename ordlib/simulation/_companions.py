"""The populations of the small coverage studies in the companions to chapters 1, 3 and 4."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np

from .. import datasets
from .._checks import Array
from .._engine.numerics import NORMAL
from .._input.scores import ordered
from .._measures.k_groups import superiority_aapd, superiority_ord
from .._measures.kendall_family import tau_c
from .._measures.rank_biserial_r import rank_biserial
from .._measures.superiority_a import superiority
from ._atlas import Entry
from ._cases import Independent, Paired
from ._population import population
from ._sampling import CasePopulation, EffectFunction, Sizes, TablePopulation

Study = Iterator[tuple[Entry, tuple[str, ...]]]  # populations, each with the methods to try

_FORMULAS = ("wald", "newcombe")


def of_tau_c() -> Study:
    """Three tables at two sample sizes, for both versions of the coefficient."""
    tables = {
        "Jobs": datasets.job_satisfaction(),
        "Eyes": datasets.eye_grades("female"),
        "Strong": population([1, 1, 1], [1, 2, 3, 4], 0.85),
    }
    versions = (("Stuart's", "stuart", "wald"), ("Exact-bound", "exact", "percentile"))
    for (name, table), n, (version, bound, rival) in product(tables.items(), (25, 100), versions):
        source = TablePopulation(table, partial(tau_c, bound=bound))
        yield Entry(f"{version} tau-c: {name}", source, (n,)), ("bca", "default", rival)


def of_superiority() -> Study:
    """The book's data sets, for each kind of A."""
    anes, ces, trial = datasets.anes(), datasets.ces(), datasets.respiratory()
    parties = [anes["selfLR"][anes["PID"] == party] for party in range(7)]
    places = [ces["urban"] == place for place in ("rural", "urban")]
    religion = ordered(ces["importance"], datasets.CES_IMPORTANCE)
    canada = Independent([religion[p] for p in places], weights=[ces["weight"][p] for p in places])
    ends = Independent([parties[6], parties[0]])
    visits = Paired([trial[visit][trial["trt"] == 1] for visit in ("y2", "y1")])
    rising = partial(superiority_ord, increasing=True)
    designs: list[tuple[str, EffectFunction, Independent | Paired, Sizes]] = [
        ("Arthritis", superiority, _arthritis(), (10, 10)),
        ("Parties 6, 0", superiority, ends, (10, 10)),
        ("Parties 6, 0", superiority, ends, (40, 40)),
        ("Weighted: religion", superiority, canada, (40, 40)),
        ("Paired: visits", superiority, visits, (10,)),
        ("Paired: visits", superiority, visits, (40,)),
        ("Paired: candidates", superiority, Paired([anes["DoleLR"], anes["ClinLR"]]), (10,)),
        ("Ord: parties 0, 3, 6", rising, Independent(parties[::3]), (20, 20, 20)),
        ("AAPD: parties 0, 1, 2", superiority_aapd, Independent(parties[:3]), (20, 20, 20)),
    ]
    for name, statistic, cases, n in designs:
        formulas = _FORMULAS if len(n) == 2 else ()
        methods = ("bca", "default", "smoothed", *formulas)
        yield Entry(f"A: {name}", CasePopulation(cases, statistic), n), methods


def of_rank_biserial() -> Study:
    """Normal scores and ratings, in two groups and in pairs."""
    changes = np.repeat([-1, 0, 1, 2], [3, 8, 6, 3])
    designs: list[tuple[str, Independent | Paired, Sizes]] = [
        ("17 + 26", _normal_groups(0.5), (17, 26)),
        ("10 + 10", _normal_groups(0.5), (10, 10)),
        ("10 + 10, strong", _normal_groups(0.9), (10, 10)),
        ("10 + 30, SDs 3 and 1", _normal_groups(0.5, sd=3), (10, 30)),
        ("20 + 20 grades", _arthritis(), (20, 20)),
        ("17 pairs", _normal_pairs(0.5), (17,)),
        ("10 pairs, strong", _normal_pairs(0.9), (10,)),
        ("20 pairs of ratings", Paired([changes, 0 * changes]), (20,)),
    ]
    for name, cases, n in designs:
        formulas = _FORMULAS if len(n) == 2 else ()
        methods = ("bca", "default", *formulas)
        yield Entry(f"rank-biserial: {name}", CasePopulation(cases, rank_biserial), n), methods


def _arthritis() -> Independent:
    trial = datasets.arthritis()
    grade = ordered(trial["improved"], datasets.ARTHRITIS_IMPROVED)
    return Independent([grade[trial["treatment"] == arm] for arm in ("Treated", "Placebo")])


def _normal_groups(r: float, sd: float = 1) -> Independent:
    shift = NORMAL.inv_cdf((1 + r) / 2) * math.hypot(sd, 1)
    return Independent([shift + sd * _bell(), _bell()])


def _normal_pairs(r: float) -> Paired:
    return Paired([NORMAL.inv_cdf((1 + r) / 2) / math.sqrt(2) + _bell(), 0 * _bell()])


def _bell() -> Array:
    """A normal population, as a thousand evenly spaced quantiles."""
    return np.array([NORMAL.inv_cdf((i + 0.5) / 1000) for i in range(1000)])
