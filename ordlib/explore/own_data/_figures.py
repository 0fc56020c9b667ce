"""A plot of the cases used, in which the reader's labels are drawn as plain text."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..._checks import Array
from .. import _plots, style
from .._framework.look import NARROW, WIDE
from .._plots import MOST_LEVELS
from ._association import Association
from ._comparison import Comparison
from ._effects import Sample
from ._form import shortened
from ._results import Result
from ._scales import Scale

_INCHES_PER_LETTER = 0.075
_SLANT: dict[str, Any] = {"rotation": 35, "ha": "right", "rotation_mode": "anchor"}


def draw(sample: Sample) -> Figure:
    if isinstance(sample, Association):
        return _association(sample)
    if sample.paired and len(sample.groups) == 2:
        return _two_measures(sample)
    return _distributions(sample)


def forest(names: list[str], results: list[Result], xlabel: str) -> Figure:
    """Each outcome's estimate and interval, beside a line at no effect."""
    limits = [result.interval or (None, None) for result in results]
    report = {
        "name": [name[1:-1] for name in names],
        "statistic": [result.effect.name for result in results],
        "estimate": [result.effect.estimate for result in results],
        "low": [low for low, _ in limits],
        "high": [high for _, high in limits],
    }
    axes = _plots.forest(report, ax=_axes())
    axes.set_xlabel(_plain(xlabel, 24 if style.is_narrow() else 44))
    axes.set_title(f"With {results[0].level}% intervals", loc="right")
    return _plots.fitted(axes)


def _association(sample: Association) -> Figure:
    figure, axes = _bubbles(*sample.points, sample.x, sample.y)
    axes.set_title("Area shows the number of cases", loc="right")
    return figure


def _two_measures(sample: Comparison) -> Figure:
    used = sample.used[0]
    first, second = (scores[used] for scores in sample.groups)
    mass = sample.weights[0][used] if sample.weights else np.ones(len(first))
    up, across = (Scale(title, sample.scale.levels) for title in sample.titles)
    figure, axes = _bubbles(second, first, mass, across, up)
    ends = [min(first.min(), second.min()), max(first.max(), second.max())]
    axes.plot(ends, ends, color=style.GREY, linewidth=1, zorder=0)
    axes.set_title("The line marks equal scores", loc="right")
    return figure


def _bubbles(x: Array, y: Array, mass: Array, across: Scale, up: Scale) -> tuple[Figure, Axes]:
    """A circle at each pair of scores, with an area in proportion to its cases."""
    points, which = np.unique(np.column_stack([x, y]), axis=0, return_inverse=True)
    totals = np.bincount(which.ravel(), weights=mass)
    (x_at, x_labels), (y_at, y_labels) = _ticks(x, across), _ticks(y, up)
    slanted = _room(x_labels) * len(x_labels) > (2 if style.is_narrow() else 5)
    bottom = 0.55 + 0.6 * _room(x_labels) * slanted
    figure, (axes,) = style.panels(
        height=2.9 + bottom, left=0.55 + max(_room(y_labels), 0.3), bottom=bottom
    )
    room = min(axes.bbox.size) * 72 / figure.dpi
    diameter = 0.8 * room / max(len(np.unique(x)), len(np.unique(y)), 4)
    areas = max(diameter, 6) ** 2 * totals / totals.max()
    many = len(points) > 500
    x, y = points.T
    axes.scatter(x, y, s=areas, color=style.BLUE, alpha=0.7, linewidths=0, rasterized=many)
    axes.margins(0.14 if x_labels or y_labels else 0.05)
    if x_labels:
        axes.set_xticks(x_at, x_labels, **(_SLANT if slanted else {}))
    if y_labels:
        axes.set_yticks(y_at, y_labels)
    axes.set_xlabel(_axis_name(across.name))
    axes.set_ylabel(_axis_name(up.name))
    return figure, axes


def _distributions(sample: Comparison) -> Figure:
    """Each group's shares at a few levels, or its quartiles if the levels are many."""
    groups = [scores[used] for scores, used in zip(sample.groups, sample.used, strict=True)]
    weights = [
        sample.weights[i][used] if sample.weights else np.ones(used.sum())
        for i, used in enumerate(sample.used)
    ]
    levels = np.unique(np.concatenate(groups))
    if len(np.union1d(levels, range(1, len(sample.scale.levels) + 1))) <= MOST_LEVELS:
        names = [title[1:-1] for title in sample.titles]
        labels = dict(enumerate(sample.scale.levels, 1))
        named = dict(zip(names, map(np.asarray, groups), strict=True))
        given = weights if sample.weights else None
        axes = _plots.diverging_bars(named, labels=labels, weights=given, ax=_axes())
        return _plots.fitted(axes)
    names = [_plain(title[1:-1]) for title in sample.titles]
    figure, (axes,) = style.panels(
        height=0.8 + 0.45 * len(groups), left=0.3 + _room(names), right=0.25, top=0.15
    )
    _quartiles(axes, groups, weights)
    if sample.scale.levels:
        ends = levels[[0, -1]]
        axes.set_xticks(ends, _labels(ends, sample.scale))
        for text, side in zip(axes.get_xticklabels(), ("left", "right"), strict=True):
            text.set(horizontalalignment=side)
    shown = "Median, middle half and range"
    axes.set_xlabel(f"{shown}, weighted" if sample.weights else shown)
    axes.set_yticks(range(len(groups)), names)
    axes.set_ylim(len(groups) - 0.5, -0.5)
    return figure


def _quartiles(axes: Axes, groups: list[Array], weights: list[Array]) -> None:
    low, lower, median, upper, high = np.transpose(
        [
            np.quantile(scores, [0, 0.25, 0.5, 0.75, 1], weights=mass, method="inverted_cdf")
            for scores, mass in zip(groups, weights, strict=True)
        ]
    )
    rows = range(len(groups))
    axes.hlines(rows, low, high, color=style.BLUE, linewidth=1)
    axes.hlines(rows, lower, upper, color=style.BLUE, linewidth=9)
    axes.plot(median, rows, "o", color="white", markeredgecolor=style.INK)


def _ticks(scores: Array, scale: Scale) -> tuple[Array, list[str]]:
    """The places and labels of an axis's ticks. Measurements are left to have the usual ones."""
    levels = np.unique(scores)
    if scale.levels or (np.ptp(levels) < MOST_LEVELS and not (levels % 1).any()):
        levels = levels[:: -(-len(levels) // MOST_LEVELS)]
        return levels, _labels(levels, scale)
    return levels, []


def _labels(levels: Array, scale: Scale) -> list[str]:
    return [_plain(scale.written(level)) for level in levels]


def _axis_name(name: str) -> str:
    return _plain(name[1:-1] if name.startswith("“") else name.capitalize(), 28)


def _plain(label: str, longest: int = 0) -> str:
    """A label cut to fit, with no dollar sign that would start a formula."""
    longest = longest or (14 if style.is_narrow() else 24)
    return shortened("".join(filter(str.isprintable, label)), longest).replace("$", r"\$")


def _axes() -> Axes:
    width = NARROW if style.is_narrow() else WIDE
    return Figure(figsize=(width, 3)).add_subplot()


def _room(labels: Sequence[str]) -> float:
    """About how wide the widest label is, in inches."""
    return _INCHES_PER_LETTER * max(map(len, labels), default=0)
