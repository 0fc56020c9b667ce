"""A result in words, as each chapter's "How to report it" has it."""

from collections.abc import Sequence

import numpy as np

import ordlib as ol

from ..._engine.numerics import ROUNDING
from .._framework.wording import signed
from ._association import Association
from ._comparison import Comparison
from ._effects import Sample, pairwise
from ._form import counted, listed, quoted
from ._results import Result, limits
from ._scales import Scale

_WIDENING = (
    " The widening is the method of the book Effect Sizes for Ordinal Data, and has not been peer "
    "reviewed."
)


def summary(result: Result) -> str:
    text = f"{result.statistic.name} = {signed(result.effect.estimate, '.3f')}"
    if result.interval:
        text += f", {result.level}% {result.found.name} CI {limits(result.interval)}"
    return f"{text}."


def report(sample: Sample, result: Result, results: dict[str, Result]) -> str:
    """The paragraph to copy."""
    if isinstance(sample, Association):
        return _association(sample, result, results)
    if len(sample.groups) > 2:
        text = _several(sample, result)
    else:
        text = (_two_measures if sample.paired else _two_groups)(sample, result)
    weights = f" Cases were weighted by {quoted(sample.weighted_by)}." if sample.weights else ""
    return text + _direction(sample.scale) + weights + _credit(result)


def several_outcomes(samples: Sequence[Sample], results: dict[str, Result]) -> str:
    """The paragraph to copy, with every outcome in it."""
    sample, statistic = samples[0], next(iter(results.values())).statistic
    if isinstance(sample, Association):
        setting = f"For the association of each outcome with {sample.x.name}"
    else:
        joined = (
            " against ".join(sample.titles) if len(sample.titles) == 2 else listed(sample.titles)
        )
        setting = f"For {joined}"
        if sample.weights:
            setting += f", weighted by {quoted(sample.weighted_by)}"
    scales = [x.y if isinstance(x, Association) else x.scale for x in samples]
    names = [scale.name for scale in scales]
    sharing = {
        tuple(scale.levels): [x.name for x in scales if x.levels == scale.levels]
        for scale in scales
    }
    directions = [_direction(Scale(listed(alike), levels)) for levels, alike in sharing.items()]
    directions += [_direction(sample.x)] if isinstance(sample, Association) else []
    findings = [
        f"on {name} (n = {result.effect.n:,}), {_figures(statistic.name, result)}"
        for name, result in zip(names, results.values(), strict=True)
    ]
    return (
        f"{setting}: {'; '.join(findings)}.{''.join(directions)} No adjustment was made for "
        f"analysing {len(results)} outcomes.{_credit(*results.values())}"
    )


def apa(number: float) -> str:
    """Two decimals and no leading zero.

    >>> apa(0.706), apa(-0.5), apa(-0.001), apa(0.999)
    ('.71', '−.50', '.00', '1.00')
    """
    return signed(number).replace("0.", ".")


def _association(sample: Association, result: Result, results: dict[str, Result]) -> str:
    stuart, exact = results["Stuart’s τc"], results["Exact-bound τc"]
    result = stuart if result is exact else result
    how = _tendency(result, 0, "positively", "negatively", "not clearly")
    name = result.statistic.name.replace("Spearman’s r", "Spearman’s rₛ")
    if result.statistic.function is ol.somers_d:
        name += f" with {sample.y.name} as the outcome"
    text = (
        f"Among {result.effect.n:,} cases, {sample.x.name} and {sample.y.name} were {how} "
        f"associated, {_figures(name, result)}."
    )
    reported = [result]
    if result is stuart:
        text += f" Relative to the exact bound for these marginals, {_figures('τc', exact)}."
        reported.append(exact)
    return text + _direction(sample.x) + _direction(sample.y) + _credit(*reported)


def _two_groups(sample: Comparison, result: Result) -> str:
    first, second = _sized(sample)
    is_a = result.statistic.function is ol.superiority
    how = _tendency(
        result,
        0.5 if is_a else 0,
        "tended to be higher",
        "tended to be lower",
        "were not clearly higher or lower",
    )
    name, ties = ("A", ", with ties counted as half") if is_a else ("rank-biserial correlation", "")
    text = f"{_scores(sample)} {how} for {first} than for {second}, {_figures(name, result)}{ties}."
    if sample.weights:
        return text
    x, y = sample.groups
    pairs = ol.pair_counts([1] * len(x) + [0] * len(y), [*x, *y])
    total = pairs.concordant + pairs.discordant + pairs.tied_y
    return (
        f"{text} Of all pairs with one case from each group, the case from {sample.titles[0]} was "
        f"higher in {pairs.concordant / total:.0%} and lower in {pairs.discordant / total:.0%}."
    )


def _two_measures(sample: Comparison, result: Result) -> str:
    (x, y), (used, _), (first, second) = sample.groups, sample.used, sample.titles
    higher, lower, equal = (int(np.sum(side[used])) for side in (x > y, x < y, x == y))
    is_a = result.statistic.function is ol.superiority
    name = "paired A" if is_a else "matched-pairs rank-biserial correlation"
    ties = "ties counted as half" if is_a else "zero differences dropped"
    score = f"score on {sample.scale.name}" if sample.scale.name else "score"
    return (
        f"Of {counted(result.effect.n, 'case')}, the {score} was higher for {first} than for "
        f"{second} in {higher:,}, lower in {lower:,} and equal in {equal:,}, "
        f"{_figures(name, result)}, with {ties}."
    )


def _several(sample: Comparison, result: Result) -> str:
    statistic, titles = result.statistic, sample.titles
    if sample.paired:
        setting = f"within {counted(result.effect.n, 'case')} across {listed(titles)}"
    else:
        setting = f"across {listed(_sized(sample))}"
    unit = "measure" if sample.paired else "group"
    name = statistic.name.partition(",")[0]
    if sample.paired:
        name = f"paired {name}"
    figures = f"{_figures(name, result)}, with ties counted as half"
    if statistic.function is ol.superiority_ord:
        ends = (-1, 0) if sample.trend == "rising" else (0, -1)
        finding = (
            f"For the predicted {sample.trend} trend in that order, {figures}. For "
            f"{titles[ends[0]]} against {titles[ends[1]]}, "
            f"A = {apa(pairwise(sample).compute()[ends])}"
        )
    elif statistic.function is ol.superiority_ik:
        title = titles[sample.names.index(statistic.options["index"])]
        finding = f"For {title} against the rest, {figures}"
    elif statistic.function is ol.superiority_aad:
        finding = f"For each {unit} against the rest, on average and in either direction, {figures}"
    else:
        finding = f"For each pair of {unit}s, on average and in either direction, {figures}"
    return f"{_scores(sample)} were compared {setting}. {finding}."


def _figures(name: str, result: Result) -> str:
    """The estimate and the interval, naming the method that was really used."""
    text = f"{name} = {apa(result.effect.estimate)}"
    if (interval := result.interval) is None:
        return text
    text += f", {result.level}% {result.found.name} CI {_bracketed(interval)}"
    if interval.bootstrap_distribution is not None:
        text += f", {len(interval.bootstrap_distribution):,} resamples"
    if plain := result.found.plain:
        text += f" (plain BCa {_bracketed(plain)})"
    return text


def _bracketed(interval: ol.Interval) -> str:
    return f"[{apa(interval.low)}, {apa(interval.high)}]"


def _credit(*reported: Result) -> str:
    return _WIDENING if any(result.found.is_widened for result in reported) else ""


def _tendency(result: Result, none: float, above: str, below: str, unclear: str) -> str:
    """Claim a direction only if the whole interval, or else the estimate, is to one side."""
    low, high = result.interval or (result.effect.estimate,) * 2
    return above if low > none + ROUNDING else below if high < none - ROUNDING else unclear


def _scores(sample: Comparison) -> str:
    return f"Scores on {sample.scale.name}" if sample.scale.name else "Scores"


def _sized(sample: Comparison) -> list[str]:
    sizes = zip(sample.titles, sample.used, strict=True)
    return [f"{title} (n = {used.sum():,})" for title, used in sizes]


def _direction(scale: Scale) -> str:
    if not scale.levels:
        return ""
    lowest, highest = quoted(scale.levels[0]), quoted(scale.levels[-1])
    which = f" of {scale.name}" if scale.name else ""
    return f" The levels{which} ran from {lowest} (lowest) to {highest} (highest)."
