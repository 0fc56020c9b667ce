"""The drawings of the chapter on confidence intervals for Spearman's ρ."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from .._checks import Array
from .._engine.intervals import Interval
from ..simulation import Coverage, control_limits
from . import style
from ._framework.wording import signed

__all__ = [
    "assumed_and_real",
    "bootstrap_and_intervals",
    "ladder_and_rates",
    "population_and_range",
    "populations",
    "repeated_limits",
    "survey_and_sample",
    "two_scales",
]

_RUNGS = 100


def population_and_range(table: Array, rho: float, low: float, high: float) -> Figure:
    """A bubble plot of a population, beside the range of ρ that its marginals allow."""
    figure, (bubbles, scale) = style.panels(2, widths=(3, 2))
    _draw_population(bubbles, table, f"The population: ρ = {signed(rho)}")
    _draw_range(scale, low, high, rho)
    return figure


def bootstrap_and_intervals(
    estimate: float, intervals: Sequence[Interval], rho: float | None = None
) -> Figure:
    """A histogram of the first bootstrap interval's resamples, with every interval under it."""
    figure, (axes,) = style.panels(1, height=3.9, left=1.15, right=0.2)
    names = [style.METHOD_NAMES[ci.method] for ci in intervals]
    colours = [style.METHOD_COLOURS[ci.method] for ci in intervals]
    limits, y = np.array([tuple(ci) for ci in intervals]), -np.arange(1, len(intervals) + 1)
    resamples = [
        ci.bootstrap_distribution
        for ci in intervals
        if ci.method in ("bca", "percentile") and ci.bootstrap_distribution is not None
    ]
    values = resamples[0] if resamples else np.array([estimate])
    shown = np.concatenate([values, limits.ravel(), [estimate if rho is None else rho]])
    start, stop = max(np.nanmin(shown) - 0.03, -1), min(np.nanmax(shown) + 0.03, 1)

    counts, edges = np.histogram(values, bins=45, range=(start, stop))
    axes.stairs(6 * counts / counts.max(), edges, fill=True, color=style.TIED)
    axes.hlines(y, limits[:, 0], limits[:, 1], colors=colours, linewidths=4)
    if absent := [row for row, ci in zip(y, intervals, strict=True) if math.isnan(ci.low)]:
        style.labels(axes, start, absent, ["no interval"] * len(absent), align="left")
    axes.axvline(estimate, color=style.INK, linewidth=1, label=f"sample r = {signed(estimate)}")
    if rho is not None:
        label = f"true ρ = {signed(rho)}"
        axes.axvline(rho, color=style.INK, linewidth=1.4, linestyle="--", label=label)
    figure.legend(loc="upper right", ncols=2, columnspacing=1, handlelength=1.6)
    margin = 0.02 * (stop - start)
    axes.set(xlim=(start - margin, stop + margin), ylim=(y[-1] - 0.8, 6.3))
    axes.set_xlabel("Spearman's correlation")
    axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    axes.spines["left"].set_visible(False)
    axes.set_yticks([2.5, *y], ["Resamples", *names])
    axes.tick_params(axis="y", length=0)
    return figure


def survey_and_sample(population: Array, sample: Array) -> Figure:
    """Bubble plots of the election study's ideology (rows) by party, and of a sample from it."""
    figure, panels = style.panels(2, height=3.4)
    largest = max(table.max() / table.sum() for table in (population, sample))
    titles = (f"All {population.sum()} respondents", f"Our sample of {sample.sum()}")
    for axes, table, title in zip(panels, (population, sample), titles, strict=True):
        style.draw_bubbles(axes, table.T / table.sum(), largest=largest)
        axes.set(title=title, xlabel="Liberal (1) to conservative (7)")
        axes.set(ylabel="Democrat (0) to Republican (6)", yticklabels=range(7))
    return figure


def two_scales(estimates: Array) -> Figure:
    """Histograms of sample correlations and of their Fisher's z, each with a normal curve."""
    figure, (left, right) = style.panels(2, height=2.7, left=0.4)
    for axes, values in ((left, estimates), (right, np.arctanh(estimates))):
        _draw_histogram(axes, values, (values.min(), values.max()))
        _draw_normal(axes, values.mean(), values.std(), style.INK)
    left.set(title="The correlations", xlabel="Spearman's r")
    right.set(title="The same samples, transformed", xlabel="Fisher's z")
    return figure


def ladder_and_rates(found: Mapping[str, Coverage], method: str, *, planned: int = 0) -> Figure:
    """One method's first 100 intervals, beside every method's coverage.

    If more samples are `planned` than have been drawn, room is left for them.
    """
    figure, (left, right) = style.panels(2, height=3.6, left=(0.65, 1.15), right=0.2)
    _draw_ladder(left, found[method], planned)
    _draw_rates(right, found, planned)
    return figure


def ladders(found: Mapping[str, Coverage], *, planned: int = 0, of: str = "ρ") -> Figure:
    """Each method's first 100 intervals, side by side on one scale."""
    figure, panels = style.panels(len(found), height=3.6, left=0.65, right=0.2)
    for axes, one in zip(panels, found.values(), strict=True):
        _draw_ladder(axes, one, planned)
    ends = [axes.get_xlim() for axes in panels]
    for axes in panels:
        axes.set(xlim=(np.min(ends), np.max(ends)), xlabel=f"Interval for {of}")
    return figure


def populations(tables: Mapping[str, Array]) -> Figure:
    """Bubble plots of populations, by title, on one scale."""
    figure, panels = style.panels(len(tables), height=2.5, left=0.5)
    largest = max(table.max() for table in tables.values())
    for axes, (title, table) in zip(panels, tables.items(), strict=True):
        _draw_population(axes, table, title, largest)
    return figure


def assumed_and_real(runs: Mapping[str, Coverage], standard_error: float) -> Figure:
    """Each run's values of Fisher's z, under the normal curve that a formula assumes."""
    figure, panels = style.panels(len(runs), height=2.7, left=0.4)
    for axes, (title, run) in zip(panels, runs.items(), strict=True):
        centre = math.atanh(run.rho)
        span = (centre - 6 * standard_error, centre + 6 * standard_error)
        _draw_histogram(axes, np.arctanh(run.estimates), span)
        _draw_normal(axes, centre, standard_error, style.METHOD_COLOURS[run.method])
        axes.set(title=title, xlabel="Fisher's z", ylim=(0, 0.52 / standard_error))
    return figure


def repeated_limits(limits: Mapping[int, Array]) -> Figure:
    """The BCa intervals of one sample under many seeds, in a band for each number of resamples."""
    figure, (axes,) = style.panels(1, height=3.2, left=0.85, top=0.15)
    for band, repeats in enumerate(limits.values()):
        y = band + np.linspace(-0.36, 0.36, len(repeats))
        axes.hlines(y, *repeats.T, color=style.LIGHT, linewidth=0.8)
        axes.plot(repeats.ravel(), y.repeat(2), ".", color=style.METHOD_COLOURS["bca"], ms=4)
    axes.set_yticks(range(len(limits)), [f"{b:,}" for b in limits])
    axes.set(xlabel="Limits of the 95% BCa interval", ylabel="Resamples B")
    axes.invert_yaxis()
    return figure


def _draw_population(axes: Axes, table: Array, title: str, largest: float | None = None) -> None:
    """Draw a table of probabilities as a bubble plot."""
    style.draw_bubbles(axes, table, largest=largest)
    axes.set(title=title, xlabel="Column category", ylabel="Row category")


def _draw_range(axes: Axes, low: float, high: float, rho: float) -> None:
    """Draw the attainable part of the scale from −1 to 1, with ρ marked on it."""
    axes.vlines([0, 0], [-1, low], [1, high], colors=[style.LIGHT, style.SKY], linewidths=16)
    axes.plot(0, rho, "D", color=style.INK)
    texts = [f"floor {signed(low, '.3f')}", f"ceiling {signed(high, '.3f')}"]
    style.labels(axes, 0.15, [min(low, -0.07), max(high, 0.07)], texts, align="left")
    style.labels(axes, -0.15, [rho], [f"ρ = {signed(rho)}"], align="right", bold=True)
    axes.set(xlim=(-0.9, 1.1), ylim=(-1.08, 1.08), xticks=[], yticks=[-1, 0, 1])
    axes.set(title="What the marginals allow", ylabel="Spearman's ρ")
    axes.spines["bottom"].set_visible(False)


def _draw_ladder(axes: Axes, found: Coverage, planned: int) -> None:
    """Draw the first 100 intervals, one above another, with the misses heavy and crossed."""
    low, high, estimates, covered = (
        values[:_RUNGS] for values in (found.low, found.high, found.estimates, found.covered)
    )
    rung = np.arange(1, len(low) + 1)
    for chosen, colour, width in (
        (covered, style.METHOD_COLOURS[found.method], 0.8),
        (~covered, style.INK, 1.6),
    ):
        # One line, broken by NaN, draws much faster than a hundred.
        x = np.column_stack([low, high, np.full(len(low), np.nan)])[chosen].ravel()
        axes.plot(x, rung[chosen].repeat(3), color=colour, linewidth=width)
    axes.plot(estimates[~covered], rung[~covered], "x", color=style.INK, markersize=5)
    axes.axvline(found.rho, color=style.INK, linewidth=1.2, linestyle="--")
    axes.set_title(f"{style.METHOD_NAMES[found.method]}: {(~covered).sum()} of {len(low)} miss")
    top = max(len(low), min(planned, _RUNGS))
    axes.set(xlabel="Interval for ρ", ylabel="Sample", ylim=(-1, top + 2))
    axes.set_yticks([1, top])
    axes.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))


def _draw_rates(axes: Axes, found: Mapping[str, Coverage], planned: int) -> None:
    """Draw each method's coverage ± 1.96 standard errors, over the control limits for 95%."""
    rates, errors = np.array([(one.rate, 1.96 * one.standard_error) for one in found.values()]).T
    samples = len(next(iter(found.values())).low)
    colours, y = [style.METHOD_COLOURS[method] for method in found], -np.arange(len(found))
    axes.axvspan(*control_limits(samples), color=style.LIGHT, linewidth=0)
    axes.axvline(0.95, color=style.GREY, linewidth=1)
    axes.hlines(y, np.maximum(rates - errors, 0), np.minimum(rates + errors, 1), colors=colours)
    axes.scatter(rates, y, c=colours, zorder=3, clip_on=False)
    start = min(0.88, (rates - errors).min() - 0.01)
    axes.set(xlim=(start, 1), ylim=(y[-1] - 0.6, 0.6), yticks=[], xlabel="Coverage")
    share = f"{samples:,} of {planned:,}" if samples < planned else f"All {samples:,}"
    axes.set_title(f"{share} samples")
    axes.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    names = [style.METHOD_NAMES[method] for method in found]
    style.labels(axes, start - 0.03 * (1 - start), y, names, align="right")


def _draw_histogram(axes: Axes, values: Array, span: tuple[float, float]) -> None:
    counts, edges = np.histogram(values, bins=32, range=span)
    axes.stairs(counts / len(values) / np.diff(edges), edges, fill=True, color=style.TIED)
    axes.set(ylabel="Share of samples", yticks=[])


def _draw_normal(axes: Axes, mean: float, sd: float, colour: str) -> None:
    z = np.linspace(-3.5, 3.5, 141)
    axes.plot(mean + sd * z, np.exp(-(z**2) / 2) / (sd * math.sqrt(2 * math.pi)), color=colour)
