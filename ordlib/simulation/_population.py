"""Populations with given marginals and a given Spearman's ρ, as tables of probabilities."""

import math
from typing import Any

import numpy as np

from .. import _checks
from .._checks import Array
from .._engine.numerics import NORMAL, boundary, quadrature
from .._input.tables import read_amounts
from .._measures.bounds import corner_table

_ASYMMETRIC = {4: (0.60, 0.22, 0.11, 0.07), 5: (0.55, 0.20, 0.12, 0.08, 0.05)}


def marginals(shape: str, levels: int) -> Array:
    """The category probabilities of the populations in Ruscio (2008).

    Parameters
    ----------
    shape : {"asymmetric", "symmetric", "uniform"}
        "symmetric" cuts a standard normal distribution at thresholds one unit apart.
    levels : int
        The number of categories: 4 or 5, as in the paper.

    Returns
    -------
    numpy.ndarray
        A share for each category, from lowest to highest.

    References
    ----------
    Ruscio (2008), *Journal of Modern Applied Statistical Methods* 7(2), Article 7.

    Examples
    --------
    >>> ol.simulation.marginals("symmetric", 5).round(2).tolist()
    [0.07, 0.24, 0.38, 0.24, 0.07]
    """
    _checks.option("shape", shape, ("asymmetric", "symmetric", "uniform"))
    levels = _checks.whole("levels", levels, 4, 5)
    if shape == "asymmetric":
        return np.array(_ASYMMETRIC[levels])
    if shape == "uniform":
        return np.full(levels, 1 / levels)
    return np.diff([0, *(NORMAL.cdf(k - levels / 2) for k in range(1, levels)), 1])


def population(row_probabilities: Any, column_probabilities: Any, rho: float) -> Array:
    """A table of probabilities with these marginals, whose own Spearman correlation is `rho`.

    A bivariate normal distribution is cut at the marginals' thresholds, and its correlation is
    solved for. This is the exact counterpart of the populations in Ruscio (2008). Each marginal is
    rescaled to sum to 1, and `rho` must lie within `rho_bounds`.

    Returns
    -------
    numpy.ndarray
        The table, whose probabilities add up to 1.

    References
    ----------
    Ruscio (2008), *Journal of Modern Applied Statistical Methods* 7(2), Article 7.

    Examples
    --------
    >>> ol.simulation.population([0.5, 0.5], [0.5, 0.5], 0.6).round(3).tolist()
    [[0.4, 0.1], [0.1, 0.4]]
    """
    rows, columns = _marginals(row_probabilities, column_probabilities)
    rho = _checks.number("rho", rho, -1, 1)
    low, high = rho_bounds(rows, columns)
    if not low - 1e-9 <= rho <= high + 1e-9:
        raise ValueError(
            f"rho={rho:g} is out of reach: with these marginals Spearman's ρ can only run from "
            f"{low:.4f} to {high:.4f}. Choose a value in that range, or change the marginals."
        )
    if rho <= low + 1e-9 or rho >= high - 1e-9:
        return _extreme(rows, columns, rho > 0)
    # The latent correlation is sin(angle): ρ is nearly linear in the angle, even close to ±1.
    angle = boundary(lambda a: _rho(cut_normal(rows, columns, a)) <= rho, -math.pi / 2, math.pi / 2)
    return cut_normal(rows, columns, angle)


def population_rho(table: Any) -> float:
    """Spearman's ρ of a table of probabilities: the correlation of its cumulative midpoints.

    Counts serve too.

    Returns
    -------
    float
        From −1 to 1.

    References
    ----------
    Ruscio (2008), *Journal of Modern Applied Statistical Methods* 7(2), Article 7.

    Examples
    --------
    >>> round(ol.simulation.population_rho([[0.4, 0.1], [0.1, 0.4]]), 3)
    0.6
    """
    amounts = read_amounts(table, "table", 2)
    _probabilities(amounts.sum(axis=1), "the table's row variable")
    _probabilities(amounts.sum(axis=0), "the table's column variable")
    return _rho(amounts / amounts.sum())


def rho_bounds(row_probabilities: Any, column_probabilities: Any) -> tuple[float, float]:
    """The lowest and the highest Spearman's ρ that these marginals allow.

    They belong to the corner tables, filled from the top right and the top left (Fréchet, 1951).

    Returns
    -------
    tuple of float
        The lowest and the highest.

    References
    ----------
    Fréchet (1951), *Annales de l'Université de Lyon*, Section A, 14, 53–77.

    Examples
    --------
    >>> [round(rho, 3) for rho in ol.simulation.rho_bounds([0.25] * 4, [0.2] * 5)]
    [-0.949, 0.949]
    """
    rows, columns = _marginals(row_probabilities, column_probabilities)
    return _rho(_extreme(rows, columns, False)), _rho(_extreme(rows, columns, True))


def _rho(table: Array) -> float:
    rows, columns = table.sum(axis=1), table.sum(axis=0)
    u, v = (p.cumsum() - p / 2 - 1 / 2 for p in (rows, columns))
    return float(np.clip(u @ table @ v / math.sqrt((rows @ u**2) * (columns @ v**2)), -1, 1))


def _extreme(rows: Array, columns: Array, highest: bool) -> Array:
    step = 1 if highest else -1
    return _cleaned(corner_table(rows, columns[::step])[:, ::step])


def cut_normal(rows: Array, columns: Array, angle: float) -> Array:
    """Cut a bivariate normal distribution with correlation sin(angle).

    Its cumulative table is that of independence, plus the integral of its rate of change as the
    angle grows from 0. The rate changes fastest near ±π/2, so the points crowd towards there.
    """
    sign = math.copysign(1, angle)
    logs, weights = quadrature(math.log(math.pi / 2 - abs(angle)), math.log(math.pi / 2))
    gap = np.exp(logs)  # from each point's angle to ±π/2
    h, k = _thresholds(rows)[:, None, None], sign * _thresholds(columns)[None, :, None]
    rate = np.exp(-((h - k) ** 2) / (2 * np.sin(gap) ** 2) - h * k / (1 + np.cos(gap)))
    change = sign * (rate * gap * weights).sum(axis=2) / (2 * math.pi)
    change = np.diff(np.diff(change, axis=0, prepend=0), axis=1, prepend=0)
    return _cleaned(np.outer(rows, columns) + change)


def _thresholds(shares: Array) -> Array:
    """The normal scores that cut off the cumulative shares, with ±9 standing for infinity."""
    ends = shares.cumsum() / shares.cumsum()[-1]
    return np.array([NORMAL.inv_cdf(p) if 0 < p < 1 else 9 if p else -9 for p in ends])


def _cleaned(table: Array) -> Array:
    """Zero the cells that hold only rounding error."""
    table = np.where(table > 1e-15, table, 0)
    return table / table.sum()


def _marginals(rows: Any, columns: Any) -> tuple[Array, Array]:
    return (
        _probabilities(rows, "row_probabilities"),
        _probabilities(columns, "column_probabilities"),
    )


def _probabilities(values: Any, name: str) -> Array:
    amounts = read_amounts(values, name, 1)
    if np.count_nonzero(amounts) < 2:
        raise ValueError(
            f"{name} puts every case in one category, so ρ is undefined; "
            "give two or more categories a share."
        )
    return amounts / amounts.sum()
