"""Ruscio and Gera's generalisations of A to three or more groups or measures.

Each is a summary of the dominance matrix, whose entries are 2A − 1.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from .. import _checks
from .._checks import Array
from .._engine.basis import Unsigned
from .._engine.effect import Effect, effect
from .._engine.patterns import OfCounts, sum_product
from .._input.groups import Groups, Signs, read_groups, read_signs
from .._input.naming import Named, index_of, name_groups
from . import rank_tests
from .dominance import dominance

# A function of a batch of dominance matrices (k, k, batch) and of group totals (k, batch).
Summary = Callable[[Array, Array], Array]


def superiority_aad(
    groups: Any, *, paired: bool = False, weights: Any = None, nan_policy: str = "omit"
) -> Effect:
    """How far, on average, each group stands from the union of the others.

    ``A_AAD = 0.5 + mean of abs(A_IK − 0.5)`` over the groups. It cannot fall below 0.5, so an
    interval that excludes 0.5 is not a test.

    Parameters
    ----------
    groups : dict, list, data frame or pandas groupby
        One sequence of scores for each group or repeated measure, as `split` gives them: the
        columns of a data frame, but the rows of an array. The other arguments are as for
        `superiority`. A dict of weights is matched to the groups by key if the keys agree, and
        otherwise in order.

    Returns
    -------
    Effect
        From 0.5 to 1.

    References
    ----------
    Vargha and Delaney (2000), *Journal of Educational and Behavioral Statistics* 25, 101–132.

    Ruscio and Gera (2013), *Multivariate Behavioral Research* 48, 208–219.

    Examples
    --------
    >>> ol.superiority_aad([[1, 2], [3, 4], [5, 6]])
    A_AAD = 0.833 (n = 6)
    """
    data = _read(name_groups(groups, paired), paired, weights, nan_policy)
    return _mean_size("A_AAD", data, _each_ik)


def _each_ik(matrix: Array, sizes: Array) -> Array:
    return np.array([_ik(i, matrix, sizes) for i in range(len(sizes))])


def superiority_aapd(
    groups: Any, *, paired: bool = False, weights: Any = None, nan_policy: str = "omit"
) -> Effect:
    """How far apart, on average, each two groups stand.

    ``A_AAPD = 0.5 + mean of abs(A_ij − 0.5)`` over the pairs of groups. Like `superiority_aad`,
    whose arguments it takes, it cannot fall below 0.5.

    Returns
    -------
    Effect
        From 0.5 to 1.

    References
    ----------
    Vargha and Delaney (2000), *Journal of Educational and Behavioral Statistics* 25, 101–132.

    Ruscio and Gera (2013), *Multivariate Behavioral Research* 48, 208–219.

    Examples
    --------
    >>> ol.superiority_aapd([[1, 2], [3, 4], [5, 6]])
    A_AAPD = 1.000 (n = 6)
    """
    data = _read(name_groups(groups, paired), paired, weights, nan_policy)
    return _mean_size("A_AAPD", data, _each_pair)


def _each_pair(matrix: Array, sizes: Array) -> Array:
    return matrix[np.triu_indices(len(sizes), 1)]


def superiority_ik(
    groups: Any, index: Any, *, paired: bool = False, weights: Any = None, nan_policy: str = "omit"
) -> Effect:
    """A for one group against the union of the others.

    When paired, ``A_IK = mean of A_ij`` over the other measures j. `index` is the group's name, as
    text, or its place from 0. The other arguments are as for `superiority_aad`.

    Returns
    -------
    Effect
        From 0 to 1, above 0.5 if the chosen group tends to be the higher.

    References
    ----------
    Ruscio and Gera (2013), *Multivariate Behavioral Research* 48, 208–219.

    Examples
    --------
    >>> ol.superiority_ik([[1, 2], [3, 4], [5, 6]], 1)
    A_IK = 0.500 (n = 6)
    """
    named = name_groups(groups, paired)
    index = _checks.whole("index", index_of(index, named), 0, len(named) - 1)
    return _effect("A_IK", _read(named, paired, weights, nan_policy), partial(_ik, index))


def _ik(index: int, matrix: Array, sizes: Array) -> Array:
    """Dominance over the union: the mean of a row, weighted by the other groups' sizes."""
    others = np.delete(sizes, index, axis=0)
    return sum_product(np.delete(matrix[index], index, axis=0), others) / others.sum(axis=0)


def superiority_ord(
    groups: Any,
    *,
    paired: bool = False,
    weights: Any = None,
    increasing: bool = False,
    nan_policy: str = "omit",
) -> Effect:
    """The mean A of each group against the next, above 0.5 if scores tend to fall.

    ``A_Ord = (A_12 + A_23 + ...) / (k − 1)``. With `increasing`, each group is compared with the
    one before instead. The other arguments are as for `superiority_aad`.

    Returns
    -------
    Effect
        From 0 to 1.

    References
    ----------
    Ruscio and Gera (2013), *Multivariate Behavioral Research* 48, 208–219.

    Examples
    --------
    >>> ol.superiority_ord([[1, 2], [2, 3], [5, 6]], increasing=True)
    A_Ord = 0.938 (n = 6)
    """
    _checks.flag("increasing", increasing)
    named = name_groups(groups, paired, is_trend=True)
    data = _read(named, paired, weights, nan_policy)
    return _effect("A_Ord", data, partial(_ord, increasing))


def _ord(increasing: bool, matrix: Array, sizes: Array) -> Array:
    """The mean of the entries just above the diagonal, or just below it if `increasing`."""
    return np.diagonal(matrix, offset=-1 if increasing else 1).mean(axis=1)


def superiority_matrix(
    groups: Any, *, paired: bool = False, weights: Any = None, nan_policy: str = "omit"
) -> Array:
    """The k × k array of A for each group (row) against each other (column).

    The arguments are as for `superiority_aad`.

    Returns
    -------
    numpy.ndarray
        Estimates only, with 0.5 on the diagonal.

    References
    ----------
    Ruscio and Gera (2013), *Multivariate Behavioral Research* 48, 208–219.

    Examples
    --------
    >>> ol.superiority_matrix([[1, 2], [2, 3]]).tolist()
    [[0.5, 0.125], [0.875, 0.5]]
    """
    data = _read(name_groups(groups, paired), paired, weights, nan_policy)
    matrix, _ = dominance(data)(data.observed)
    return (1 + matrix[..., 0]) / 2


def _read(named: Named, paired: bool, weights: Any, nan_policy: str) -> Groups | Signs:
    _checks.flag("paired", paired)
    if paired:
        return read_signs(named, nan_policy, weights=weights)
    return read_groups(named, nan_policy, weights=weights)


def _effect(
    name: str, data: Groups | Signs, summary: Summary, unsigned: Unsigned | None = None
) -> Effect:
    name = f"paired {name}" if isinstance(data, Signs) else name
    data = replace(data, contrast="")  # these do not set a first group against a second
    statistic = partial(_as_probability, summary)
    brittle, tests = isinstance(data, Signs) and unsigned is None, rank_tests.of(data)
    return effect(name, data, statistic, unsigned=unsigned, brittle=brittle, tests=tests)


def _mean_size(name: str, data: Groups | Signs, contrasts: Summary) -> Effect:
    """The mean size of several dominances, which `contrasts` gives as a row each."""
    unsigned = Unsigned(partial(_summarised, contrasts), _probability)
    return _effect(name, data, partial(_mean_absolute, contrasts), unsigned=unsigned)


def _mean_absolute(contrasts: Summary, matrix: Array, sizes: Array) -> Array:
    return np.abs(contrasts(matrix, sizes)).mean(axis=0)


def _summarised(summary: Summary, data: Groups | Signs) -> OfCounts:
    matrices = dominance(data)
    return lambda counts: summary(*matrices(counts))


def _as_probability(summary: Summary, data: Groups | Signs) -> OfCounts:
    summarised = _summarised(summary, data)
    return lambda counts: _probability(summarised(counts))


def _probability(dominance: Any) -> Any:
    """Move from the dominances' scale of −1 to 1 to A's of 0 to 1."""
    return (1 + dominance) / 2
