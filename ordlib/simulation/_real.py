"""The shipped data sets as populations for the atlas, with the variables picked at random."""

import numpy as np
from numpy.random import Generator

from .. import datasets
from .._checks import Array
from .._input.scores import ordered
from .._input.tables import crosstab

_RATINGS = ("selfLR", "ClinLR", "DoleLR", "PID", "educ")


def table(rng: Generator) -> Array:
    """A table of counts: the eye grades, job satisfaction, or two answers in the election study."""
    survey = datasets.anes()
    voters = crosstab(*(survey[name] for name in rng.choice(_RATINGS, 2, replace=False)))
    eyes = datasets.eye_grades(str(rng.choice(["female", "male"])))
    tables = (eyes, eyes, datasets.job_satisfaction(), voters, voters)
    return tables[rng.integers(len(tables))]


def groups(
    rng: Generator, k: tuple[int, int], weighted: bool
) -> tuple[list[Array], list[Array] | None]:
    """From k[0] to k[1] groups: Canadians by education with their weights, or voters by party."""
    if weighted:
        survey = datasets.ces()
        scores, by = ordered(survey["importance"], datasets.CES_IMPORTANCE), survey["education"]
    else:
        survey = datasets.anes()
        scores, by = survey[rng.choice(_RATINGS[:3])], survey["PID"]
    chosen = np.sort(rng.choice(np.unique(by), rng.integers(k[0], k[1] + 1), replace=False))
    weights = [survey["weight"][by == level] for level in chosen] if weighted else None
    return [scores[by == level] for level in chosen], weights


def measures(rng: Generator, k: tuple[int, int]) -> list[Array]:
    """From k[0] to k[1] repeated measures: placings of politicians, visits, or body weights."""
    sources = [
        (datasets.anes(), _RATINGS[:3]),
        (datasets.respiratory(), ("y1", "y2", "y3", "y4")),
        (datasets.anorexia(), ("before", "after")),
    ]
    data, names = sources[rng.integers(3 if k[0] == 2 else 2)]
    return [data[name] for name in rng.permutation(names)[: rng.integers(k[0], k[1] + 1)]]
