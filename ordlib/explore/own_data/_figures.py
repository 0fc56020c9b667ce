"""A plot of the cases used, in which the reader's labels are drawn as plain text."""

from collections.abc import Sequence
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..._checks import Array
from .. import style
from ._association import Association
from ._comparison import Comparison
from ._effects import Sample
from ._form import shortened
from ._results import Result
from ._scales import Scale

_MOST_LEVELS = 11  # that can each have a tick or a colour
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
    labels = [_plain(name[1:-1], 18 if style.is_narrow() else 40) for name in names]
    figure, (axes,) = style.panels(
        height=1.0 + 0.3 * len(labels), left=0.3 + _room(labels), right=0.25, top=0.3
    )
    is_a = results[0].statistic.function.__name__.startswith("superiority")
    axes.axvline(0.5 if is_a else 0, color=style.GREY, linewidth=1)
    for row, result in enumerate(results):
        if result.interval:
            axes.hlines(row, *result.interval, color=style.BLUE, clip_on=False)
    estimates = [result.effect.estimate for result in results]
    axes.plot(estimates, range(len(labels)), "o", color=style.BLUE, clip_on=False)
    axes.set_yticks(range(len(labels)), labels)
    axes.set(xlim=(0 if is_a else -1, 1), ylim=(len(labels) - 0.5, -0.5))
    axes.set_xlabel(_plain(xlabel, 34 if style.is_narrow() else 60))
    axes.set_title(f"With {results[0].level}% intervals", loc="right")
    return figure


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
    names = [_plain(title[1:-1]) for title in sample.titles]
    levels = np.unique(np.concatenate(groups))
    labels = _labels(levels, sample.scale) if len(levels) <= _MOST_LEVELS else []
    across = max(1, int((3.4 if style.is_narrow() else 7) / (_room(labels) + 0.5)))
    top = 0.15 + 0.22 * -(-len(labels) // across)
    figure, (axes,) = style.panels(
        height=top + 0.65 + 0.45 * len(groups), left=0.3 + _room(names), right=0.25, top=top
    )
    if labels:
        _shares(axes, groups, weights, levels)
        _legend(figure, axes.containers, labels, across)
        axes.set_xlabel(f"{'Weighted share' if sample.weights else 'Share'} of cases (%)")
    else:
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


def _shares(axes: Axes, groups: list[Array], weights: list[Array], levels: Array) -> None:
    shares = np.array(
        [
            [100 * mass[scores == level].sum() / mass.sum() for level in levels]
            for scores, mass in zip(groups, weights, strict=True)
        ]
    )
    colours = mpl.colormaps["Blues"](np.linspace(0.25, 0.95, len(levels)))
    for widths, ends, colour in zip(shares.T, shares.cumsum(axis=1).T, colours, strict=True):
        axes.barh(range(len(groups)), widths, 0.7, ends - widths, color=colour, edgecolor="white")
    axes.set_xlim(0, 100)


def _legend(figure: Figure, bars: Sequence[Any], labels: list[str], across: int) -> None:
    """A legend that reads along its rows. A space keeps a label that starts with "_" in it."""
    order = sorted(range(len(labels)), key=lambda i: i % across)
    keys, names = [bars[i] for i in order], [f" {labels[i]}" for i in order]
    spacing = {"handlelength": 1, "handletextpad": 0.1, "columnspacing": 1.2}
    figure.legend(keys, names, loc="upper center", ncols=across, **spacing)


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
    if scale.levels or (np.ptp(levels) < _MOST_LEVELS and not (levels % 1).any()):
        levels = levels[:: -(-len(levels) // _MOST_LEVELS)]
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


def _room(labels: Sequence[str]) -> float:
    """About how wide the widest label is, in inches."""
    return _INCHES_PER_LETTER * max(map(len, labels), default=0)
