"""The effect sizes that fit a design, each computed and written as code from one description."""

from collections.abc import Generator, Iterator, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

import ordlib as ol

from ..._engine.effect import pattern_count
from .. import style
from ._association import Association
from ._code import Script, keywords
from ._comparison import Comparison
from ._form import INTERVALS, Form, label, quoted
from ._intervals import Found, find, review
from ._results import Call, Result, write_each_outcome, write_each_statistic

Sample = Association | Comparison

_SEED = 1
_MOST_WORK = 25_000_000  # distinct patterns × resamples
_FORMULAS = ("newcombe", "wald", "brunner_munzel", "bonett_price")
_METHODS = {name: method for method, name in style.METHOD_NAMES.items()}


def estimate(form: Form, samples: Sequence[Sample], script: Script) -> Generator[float, None, Any]:
    """Yield the progress, and return the name of the statistic to report and the `Result`s.

    For one outcome they are those of every statistic. For several, they are that one's for each.
    """
    fitting = [{x.name: x for x in _statistics(form, sample)} for sample in samples]
    names = [name for name in fitting[0] if all(name in other for other in fitting)]
    headline = form.pick("statistic", names, default=names[0])
    statistics = fitting[0]
    if len(samples) > 1:
        statistics = {x.outcome: fit[headline] for x, fit in zip(samples, fitting, strict=True)}
    effects = {key: statistic.compute() for key, statistic in statistics.items()}
    level, method, options = _interval_options(form, list(effects.values()))

    results, known = {}, _remembered(form["data"], str(script), level, method, str(options))
    for i, (key, statistic) in enumerate(statistics.items()):
        yield i / len(statistics)
        if (key, statistic.code) not in known:
            known[key, statistic.code] = find(effects[key], level / 100, method, options)
        results[key] = Result(statistic, effects[key], known[key, statistic.code], level)
    review(form, {key: x.found for key, x in results.items()}, method, min(map(_fewest, samples)))
    write = write_each_outcome if len(samples) > 1 else write_each_statistic
    write(
        script, results, keywords(confidence_level=None if level == 95 else level / 100, **options)
    )
    return headline, results


def pairwise(sample: Comparison) -> Call:
    return _of_groups(sample, "Pairwise A", ol.superiority_matrix)


@lru_cache(maxsize=1)
def _remembered(data: Any, *code: Any) -> dict[tuple[str, str], Found]:
    """The intervals found so far, which the data and the code settle between them."""
    return {}


def _fewest(sample: Sample) -> int:
    if isinstance(sample, Association):
        return int(sample.points[2].sum())
    return min(used.sum() for used in sample.used)


def _statistics(form: Form, sample: Sample) -> Iterator[Call]:
    if isinstance(sample, Association):
        return _of_association(form, sample)
    return (_of_two if len(sample.groups) == 2 else _of_several)(form, sample)


def _of_association(form: Form, sample: Association) -> Iterator[Call]:
    data = sample.arguments
    spearman = Call("Spearman’s r", ol.spearman, data)
    stuart = Call("Stuart’s τc", ol.tau_c, data)
    exact = Call("Exact-bound τc", ol.tau_c, data, {"bound": "exact"})
    yield from (spearman, stuart, exact) if sample.outcome else (stuart, exact, spearman)
    yield Call("Kendall’s τb", ol.tau_b, data)
    yield Call("Goodman and Kruskal’s γ", ol.gamma, data)
    yield Call("Somers’ d", ol.somers_d, data)
    form.remark(f"Somers’ d takes {sample.x.name} as the predictor.")


def _of_two(form: Form, sample: Comparison) -> Iterator[Call]:
    x, y = sample.groups
    yield _of_groups(sample, "Paired A" if sample.paired else "A", ol.superiority)
    (used, _), left_out = sample.used, "The rank-biserial correlation is left out, because"
    if sample.weights:
        form.remark(f"{left_out} it takes no weights.")
    elif not sample.paired:
        yield _of_groups(sample, "Rank-biserial correlation", ol.rank_biserial)
    elif sample.scale.levels:
        form.remark(f"{left_out} for pairs it subtracts, and labels have no spacing.")
    elif (x == y)[used].all():
        form.remark(f"{left_out} no case changed.")
    else:
        name = "Matched-pairs rank-biserial correlation"
        yield _of_groups(sample, name, ol.rank_biserial)
        form.remark(
            "The matched-pairs coefficient drops the zero differences and ranks the rest by size. "
            "If the steps of your scale may be unequal, report the paired A."
        )


def _of_several(form: Form, sample: Comparison) -> Iterator[Call]:
    if sample.trend:
        name, rising = f"A(Ord), {sample.trend}", sample.trend == "rising"
        yield _of_groups(sample, name, ol.superiority_ord, increasing=rising)
    yield _of_groups(sample, "A(AAPD)", ol.superiority_aapd)
    yield _of_groups(sample, "A(AAD)", ol.superiority_aad)
    for i, title in enumerate(sample.titles):
        yield _of_groups(sample, f"A(IK), {title}", ol.superiority_ik, index=sample.names[i])
    form.remark(
        "A(AAPD) and A(AAD) cannot fall below 0.5, and chance alone lifts them above it. Only the "
        "default interval allows for that: it reaches 0.5 if chance could explain the estimate."
    )


def _of_groups(sample: Comparison, name: str, function: Any, **options: Any) -> Call:
    groups, weights = sample.groups, sample.weights
    arguments = {"groups": dict(zip(sample.names, groups, strict=True))}
    if not sample.paired:
        return Call(name, function, arguments, options, weights)
    # A case has one weight, which is missing if any of its rows lacks it.
    one_each = np.max(weights, axis=0) if weights else None
    return Call(name, function, arguments, options | {"paired": True}, one_each)


def _interval_options(
    form: Form, effects: list[ol.Effect]
) -> tuple[int, str | None, dict[str, Any]]:
    """The level in per cent, the method (None for the default) and the resampling's keywords."""
    formulas = [method for method in _FORMULAS if all(method in x.methods for x in effects)]
    methods = ("default", "bca", "percentile", "smoothed", *formulas)
    offered = [style.METHOD_NAMES[method] for method in methods]
    method, level = _METHODS[form.pick("method", offered, default=offered[0])], form["level"]
    if method in formulas:
        return level, method, {}
    b = form["b"]
    patterns = max(map(pattern_count, effects))
    if patterns * b > _MOST_WORK:
        raise ValueError(
            f"These data have {patterns:,} distinct kinds of case, too many to resample {b:,} "
            f"times here. Lower {label('b')} under {quoted(INTERVALS)}, or round the scores "
            "and any weights. The library itself can go further."
        )
    if b < 2000:
        form.warn(f"{b} resamples give only rough limits. Use 2,000 or more for a report.")
    options = {"rng": _SEED} if b == 2000 else {"n_resamples": b, "rng": _SEED}
    return level, None if method == "default" else method, options
