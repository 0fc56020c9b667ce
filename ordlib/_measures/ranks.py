"""Midranks, on which the rank correlations are built."""

from typing import Any

import numpy as np

from .._checks import Array
from .._engine.patterns import levels_of
from .._engine.ranking import Ranking
from .._input.cases import complete_cases
from .._input.naming import name_variables


def midranks(x: Any) -> Array:
    """Rank scores from 1 to n, giving tied scores the mean of the ranks that they share.

    ``midrank = (number below) + (number tied, itself included, + 1) / 2``. Missing values are
    refused.

    Returns
    -------
    numpy.ndarray
        A rank for each score, in the order given.

    References
    ----------
    Ruscio (2008), *Journal of Modern Applied Statistical Methods* 7(2), Article 7.

    Examples
    --------
    >>> ol.midranks([10, 20, 20, 50]).tolist()
    [1.0, 2.5, 2.5, 4.0]
    """
    cases = complete_cases(name_variables(x=x), "omit", paired=True)
    (scores,), n_missing = cases.scores, cases.n_missing
    if n_missing:
        raise ValueError(f"x has {n_missing} missing values, which have no rank; drop them first.")
    ones = np.ones((len(scores), 1))
    return Ranking(levels_of(scores)[1]).midranks(ones)[:, 0]
