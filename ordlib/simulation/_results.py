"""A study's results: a row for each condition and method, stored as CSV."""

import csv
from dataclasses import replace
from importlib.resources import files
from pathlib import Path
from typing import Any

import numpy as np

from .. import _checks
from .._checks import Array
from .._engine.numerics import ROUNDING
from .._engine.progress import finish
from ._designs import DESIGNS, Condition
from ._trials import Coverage, trials

Row = dict[str, Any]

COLUMNS: dict[str, type] = {
    "population": str,
    **dict.fromkeys(("rows", "columns"), int),
    "rho": float,
    "n": int,
    "level": float,
    **dict.fromkeys(("n_samples", "n_resamples", "seed"), int),
    "method": str,
    **dict.fromkeys(("covered", "too_low", "too_high", "no_interval", "redrawn"), int),
    **dict.fromkeys(("width", "bias", "check"), float),
    "widened": int,
}
_CHECKED_SAMPLES = 2


def study_results(design: str = "paper") -> dict[str, Array]:
    """The stored results of a coverage study, as columns with a row for each condition and method.

    Parameters
    ----------
    design : str
        "paper" is the 144 simulated conditions of Ruscio (2008), and "validation" the same with
        5,000 fresh samples each. "anes" has 32 conditions on real tables, "tables" varies their
        size, "resamples" varies B and the level, and "others" has populations unlike the paper's.
        "atlas" tests the default interval on random populations for every family of statistics,
        and "peers" runs SciPy's BCa on twenty of those. "companions" holds the small studies in
        the companions to Chapters 1, 3 and 4. "studies" carries the atlas to strata, clusters,
        weighted correlations, differences and simultaneous intervals.

    Returns
    -------
    population, rows, columns, rho, n, level, n_samples, n_resamples, seed, method : array
        The settings. `rho` is the population's value of the statistic, and `n` counts every group.
        The atlas names a population "family: statistic, kind of scores, size of effect".
    covered, too_low, too_high, no_interval : array of int
        Samples whose interval held the truth, lay below it, lay above it, or did not exist.
    coverage : array of float
        ``covered / n_samples``, so that a sample with no interval counts as a miss.
    redrawn : array of int
        Further samples that had no estimate, as when a variable is constant.
    width, bias : array of float
        The mean width of the intervals that exist, and the estimates' mean error.
    widened : array of int
        Samples in which the default was widened.

    Examples
    --------
    >>> results = ol.simulation.study_results("paper")
    >>> int((results["method"] == "bca").sum())
    144
    """
    _checks.option("design", design, DESIGNS)
    return as_columns(stored_rows(design))


def as_columns(rows: list[Row]) -> dict[str, Array]:
    """The rows as `study_results` gives them."""
    columns = {name: np.array([row[name] for row in rows]) for name in COLUMNS if name != "check"}
    return columns | {"coverage": columns["covered"] / columns["n_samples"]}


def measure(condition: Condition) -> list[Row]:
    """Simulate one condition."""
    return [_identity(condition, found) | _outcome(found) for found in _simulate(condition)]


def matches(rows: list[Row], condition: Condition) -> bool:
    """Whether rows hold this condition's settings, and begin as today's code would begin them."""
    start = _simulate(replace(condition, n_samples=min(condition.n_samples, _CHECKED_SAMPLES)))
    return len(rows) == len(start) and all(
        _identity(condition, found).items() <= row.items()
        for row, found in zip(rows, start, strict=True)
    )


def stored_rows(design: str) -> list[Row]:
    """The rows that ship with the package."""
    return parse((files(__package__) / "results" / f"{design}.csv").read_text(encoding="utf-8"))


def parse(text: str) -> list[Row]:
    """Read rows, raising ValueError if the text was cut short or is not a file of results."""
    header, *lines = csv.reader(text.splitlines() or [""])
    # A file of named methods alone may lack the last column, since only the default widens.
    if header == list(COLUMNS)[:-1] and not any("default" in line for line in lines):
        header, lines = [*header, "widened"], [[*line, "0"] for line in lines]
    if header != list(COLUMNS) or not text.endswith("\n"):
        raise ValueError("The text is not a whole file of study results.")
    return [
        {name: COLUMNS[name](cell) for name, cell in zip(header, line, strict=True)}
        for line in lines
    ]


def write(rows: list[Row], path: Path) -> None:
    """Write rows under another name first, so that `path` is never left half-written."""
    draft = path.with_suffix(".tmp")
    with draft.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(COLUMNS), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
    draft.replace(path)


def _simulate(c: Condition) -> list[Coverage]:
    settings = (c.sizes, c.methods, c.level, c.n_samples, c.n_resamples, c.seed)
    return list(finish(trials(c.population, *settings, in_study=True)).values())


def _identity(condition: Condition, found: Coverage) -> Row:
    """The settings, and the sum of the first few limits, by which a changed method shows itself."""
    rows, columns = condition.population.shape
    first = slice(_CHECKED_SAMPLES)
    return {
        "population": condition.name,
        "rows": rows,
        "columns": columns,
        "rho": _rounded(found.rho),
        "n": sum(condition.sizes),
        "level": condition.level,
        "n_samples": condition.n_samples,
        "n_resamples": condition.n_resamples,
        "seed": condition.seed,
        "method": found.method,
        "check": _rounded(np.nansum([found.low[first], found.high[first]])),
    }


def _outcome(found: Coverage) -> Row:
    return {
        "covered": int(found.covered.sum()),
        "too_low": int((found.high < found.rho - ROUNDING).sum()),
        "too_high": int((found.low > found.rho + ROUNDING).sum()),
        "no_interval": found.n_no_interval,
        "redrawn": found.n_undefined,
        "width": _rounded(found.mean_width),
        "bias": _rounded(found.estimates.mean() - found.rho),
        "widened": found.n_widened,
    }


def _rounded(value: float) -> float:
    return round(float(value), 5) + 0.0  # adding zero turns −0.0 into 0.0
