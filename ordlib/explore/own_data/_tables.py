"""The tables of results, and the one to download."""

import csv
import io
from collections.abc import Iterator, Sequence

import numpy as np

from ..._checks import Array
from ..._engine.significance import RankTest
from .._framework import elements
from .._framework.wording import signed
from . import _testing
from ._code import Script
from ._comparison import Comparison
from ._effects import pairwise
from ._results import Result, limits
from ._scales import Scale

_MOST_LEVELS = 11


def effects(
    title: str, rows: dict[str, Result], tests: _testing.TestsByName | None
) -> elements.Element:
    """A row for each statistic or, given their `tests`, for each outcome."""
    results, tested = list(rows.values()), [(tests or {}).get(name) for name in rows]
    columns = {
        "Statistic" if tests is None else "Outcome": list(rows),
        "Estimate": [signed(x.effect.estimate, ".3f") for x in results],
        f"{results[0].level}% CI": [limits(x.interval) for x in results],
        "Method": [x.found.heading for x in results],
        "Plain BCa": [limits(x.found.plain) if x.found.plain else "" for x in results],
        "n": [f"{x.effect.n:,}" for x in results if tests is not None],
        "Test": [_testing.statistic(test) if test else "" for test in tested],
        "p": [_testing.pvalue(test) if test else "" for test in tested],
    }
    shown = {name: cells for name, cells in columns.items() if any(cells) or name == "Method"}
    return elements.grid(title, list(shown), zip(*shown.values(), strict=True))


def groups(sample: Comparison, script: Script) -> Iterator[elements.Element]:
    """For several groups every pairwise A, and then each group's counts and median."""
    unit = "Measure" if sample.paired else "Group"
    if len(sample.groups) > 2:
        script.add(f"print({pairwise(sample).code}.round(3))")
        matrix = zip(sample.names, pairwise(sample).compute(), strict=True)
        yield elements.grid(
            "A for each row against each column",
            [unit, *sample.names],
            [(name, *(signed(a, ".3f") for a in row)) for name, row in matrix],
        )
    scores = _scores(sample)
    levels = np.unique(np.concatenate(scores))
    levels = levels if len(levels) <= _MOST_LEVELS else levels[:0]
    yield elements.grid(
        "Counts and medians, unweighted" if sample.weights else "Counts and medians",
        [unit, "n", "Median", *map(sample.scale.written, levels)],
        [
            [
                name,
                f"{len(x):,}",
                _median(x, sample.scale),
                *(f"{np.sum(x == v):,}" for v in levels),
            ]
            for name, x in zip(sample.names, scores, strict=True)
        ],
    )


def medians(samples: Sequence[Comparison]) -> elements.Element:
    """Each group's median on each outcome."""
    rows = (
        [sample.outcome, *(f"{_median(x, sample.scale)} (n = {len(x):,})" for x in _scores(sample))]
        for sample in samples
    )
    title = "Medians, unweighted" if samples[0].weights else "Medians"
    return elements.grid(title, ["Outcome", *samples[0].names], rows)


def as_csv(rows: Sequence[tuple[str, str, Result]], tests: Sequence[RankTest | None] = ()) -> bytes:
    """Outcomes, contrasts and results. Labels are in curly quotes, so none is a formula or date."""
    text = io.StringIO()
    writer = csv.writer(text)
    header = [
        "outcome",
        "groups",
        "statistic",
        "estimate",
        "low",
        "high",
        "confidence",
        "method",
        "n",
    ]
    writer.writerow([*header, "test", "p"] if any(tests) else header)
    for i, (outcome, contrast, x) in enumerate(rows):
        numbers = [f"{value:z.4f}" for value in (x.effect.estimate, *(x.interval or ()))]
        row = [outcome, contrast, x.statistic.name, *[*numbers, "", ""][:3], x.level / 100]
        row += [x.found.heading, x.effect.n]
        if tests and (test := tests[i]):
            row += [test.name, _testing.pvalue(test) if test.at_floor else f"{test.pvalue:.4g}"]
        writer.writerow(row)
    return text.getvalue().encode("utf-8-sig")  # Without the mark, Excel misreads UTF-8.


def _scores(sample: Comparison) -> list[Array]:
    return [scores[used] for scores, used in zip(sample.groups, sample.used, strict=True)]


def _median(scores: Array, scale: Scale) -> str:
    """Between two labels there is no halfway point, so both are given."""
    if not scale.levels:
        return signed(float(np.median(scores)), ".10g")
    middle = np.sort(scores)[[(len(scores) - 1) // 2, len(scores) // 2]]
    return " to ".join(dict.fromkeys(map(scale.written, middle)))
