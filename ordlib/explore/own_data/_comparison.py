"""Groups or repeated measures to compare, from data laid out long or wide."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ... import split
from ..._checks import Array
from ..._input.tables import read_frequencies
from ..._input.tidy import MAX_REPEATED, rows_by_case
from ._code import Script, keywords, literal, wrapped
from ._form import LONG, REPEATED, TWO_GROUPS, Form, counted, label, quoted
from ._scales import Scale, Scored, by_scale, read_scores, write_scores
from ._source import MOST_TO_CHOOSE_FROM, Source, present

MOST_GROUPS = 12
_WEIGHTS_HINT = "Sampling weights, not counts of cases"


@dataclass(frozen=True)
class Comparison:
    """Each group's or measure's scores and weights, with NaN where one is missing.

    `names` are as the reader wrote them, and `titles` as a sentence gives them.
    """

    names: list[str]
    titles: list[str]
    groups: list[Array]
    weights: list[Array] | None
    paired: bool
    scale: Scale
    weighted_by: str
    trend: str
    cases: str
    outcome: str = ""

    @property
    def used(self) -> list[Array]:
        """Which cases of each group count."""
        return _used(self.groups, self.weights, self.paired)


def read_comparison(form: Form, script: Script) -> list[Comparison]:
    """One comparison for each outcome."""
    samples = (_long if form["layout"] == LONG else _wide)(form, Source(form), script)
    for sample in samples:
        of = f" on {quoted(sample.outcome)}" if len(samples) > 1 else ""
        for i, (title, used) in enumerate(zip(sample.titles, sample.used, strict=True)):
            if not used.any():
                whom = "every measure" if sample.paired else title
                raise ValueError(f"No case has complete data for {whom}{of}.")
            if sample.weights and not sample.weights[i][used].any():
                raise ValueError(f"The weights for {title} are all zero.")
    return samples


def _wide(form: Form, source: Source, script: Script) -> list[Comparison]:
    paired = form["design"] == REPEATED
    if paired:
        weight = form.pick("weights", source.names, hint=_WEIGHTS_HINT)
    else:
        weight = form.pick("weights", [], hint="Weights for groups need the long layout.")
    names, trend = _choose_groups(form, source.others(weight), columns=True)
    frequency, counts = source.frequencies(*names, weight)
    scored = list(read_scores(form, source, {"levels": names}, compared=True).values())
    groups = [column.scores for column in scored]
    weights = [source.amounts(weight, "weights")] * len(names) if weight else None
    used = _used(groups, weights, paired)
    source.review(None if frequency else np.any(used, axis=0))

    script.add(*source.code())
    write_scores(script, scored)
    if counts is not None:
        times = read_frequencies(counts, MAX_REPEATED).astype(np.intp)
        groups = [scores.repeat(times) for scores in groups]
        weights = [amounts.repeat(times) for amounts in weights] if weights else None
        script.add(f"times = data[{literal(frequency)}].astype(int)")
        script.add("data = {name: values.repeat(times) for name, values in data.items()}")
    script.add(wrapped("groups = {", [f"{x}: data[{x}]" for x in map(literal, names)], "}"))
    if weight:
        script.add(f"weights = data[{literal(weight)}]")
    kept = used[0] if paired else np.concatenate(used)
    unit, reason = ("row", "a missing value") if paired else ("cell", "a blank or missing value")
    cases = source.account(kept.sum(), len(kept), unit, {reason: ~kept})
    if frequency:
        cases += f" They stand for {counted(sum(kept * np.resize(times, len(kept))), 'case')}."
    titles, scale = [column.title for column in scored], Scale("", scored[0].levels)
    return [Comparison(names, titles, groups, weights, paired, scale, weight, trend, cases)]


def _long(form: Form, source: Source, script: Script) -> list[Comparison]:
    paired = form["design"] == REPEATED
    roles = {"occasion": "", "case": "Who or what was measured"} if paired else {"group": ""}
    outcome, by, *case = taken = source.choose(outcome="", **roles)
    weight = form.pick("weights", source.others(*taken), hint=_WEIGHTS_HINT)
    frequency, counts = ("", None) if paired else source.frequencies(*taken, weight)
    outcomes = [outcome, *source.more_outcomes(*taken, weight, frequency)]
    scales = by_scale(source, outcomes)
    membership = source.column(by, is_score=False)
    keys = _group_keys(membership, by)
    names, trend = _choose_groups(form, list(keys), columns=False)
    scored = read_scores(form, source, scales)
    weighting = source.amounts(weight, "weights") if weight else None

    rows = {name: np.flatnonzero(membership == keys[name]) for name in names}
    chosen = np.isin(np.arange(len(membership)), np.concatenate([*rows.values()]))
    data = {by: membership}
    options: dict[str, Any] = {"by": by, "order": [keys[name] for name in names]}
    if paired:
        options["case"], data[case[0]] = case[0], source.identifiers(case[0])
        rows_by_case(data[case[0]], rows, source.row_numbers)  # whose errors give the file's rows
    elif counts is not None:
        options["counts"], data[frequency] = frequency, counts
    source.review(None if paired or frequency else chosen)
    _write_long(script, source, [scored[name] for name in outcomes], weight, options)

    def in_groups(name: str, values: Array) -> list[Array]:
        return list(split(data | {name: values}, name, **options).values())

    weights = None if weighting is None else in_groups(weight, weighting)
    if paired and weights and (np.fmax.reduce(weights) > np.fmin.reduce(weights)).any():
        raise ValueError(f"{quoted(weight)} must be the same in every row of a case.")
    titles = [quoted(name if membership.dtype == object else f"{by} = {name}") for name in names]
    samples = []
    for name in outcomes:
        scores, scale = scored[name].scores, scored[name].scale
        groups = in_groups(name, scores)
        used = _used(groups, weights, paired)
        if paired:
            cases = source.account(
                used[0].sum(), len(used[0]), "case", {"a missing value": ~used[0]}
            )
        else:
            cases = _account(source, scores, weighting, membership, chosen)
        if frequency:
            cases += f" They stand for {counted(sum(map(np.count_nonzero, used)), 'case')}."
        samples.append(
            Comparison(names, titles, groups, weights, paired, scale, weight, trend, cases, name)
        )
    return samples


def _account(
    source: Source, scores: Array, weights: Array | None, membership: Array, chosen: Array
) -> str:
    complete = present(scores) & present(scores if weights is None else weights)
    lacking = "a missing score" if weights is None else "a missing score or weight"
    dropped = {
        lacking: chosen & ~complete,
        "having no group": ~present(membership),
        "being in another group": present(membership) & ~chosen,
    }
    return source.account((chosen & complete).sum(), len(scores), "row", dropped)


def _write_long(
    script: Script, source: Source, outcomes: list[Scored], weight: str, options: dict[str, Any]
) -> None:
    script.add(*source.code())
    written, first = keywords(**options), outcomes[0]
    if weight:
        script.add(wrapped("weights = ol.split(", ["data", literal(weight), *written], ")"))
    if len(outcomes) == 1 and first.levels:
        written += keywords(levels=list(first.scale.levels))
    else:
        write_scores(script, outcomes)
    outcome = script.for_each([column.name for column in outcomes])
    script.add(wrapped("groups = ol.split(", ["data", outcome, *written], ")"))


def _choose_groups(form: Form, options: list[str], *, columns: bool) -> tuple[list[str], str]:
    """The groups in order, and the trend predicted along them, if any."""
    design = form["design"]
    if len(options) < 2:
        raise ValueError(
            f"There is only one {'column' if columns else 'group'}, and a comparison needs two."
        )
    if design == TWO_GROUPS:
        hint = "A is above 0.5 if it scores higher"
        evident = len(options) == 2 or not columns
        first = form.pick("first", options, default=options[0] * evident, hint=hint)
        rest = [option for option in options if option != first]
        second = form.pick("second", rest, default=rest[0] * evident)
        if not (first and second):
            raise ValueError(f"Choose the columns for {label('first')} and {label('second')}.")
        return [first, second], ""

    control = "measures" if design == REPEATED else "groups"
    hint = "Pick them in order. With two, A is above 0.5 if the first scores higher."
    picked = form.order(control, options, hint if columns else f"{hint} Pick none to use them all.")
    names = picked or ([] if columns else options)
    if not 2 <= len(names) <= MOST_GROUPS:
        raise ValueError(f"Under {label(control)}, pick from 2 to {MOST_GROUPS}.")
    if len(names) == 2 or (trend := form.ask("trend", "Along the order picked")) == "None":
        return names, ""
    if not picked:
        raise ValueError(f"A trend needs an order: pick one under {label(control)}.")
    return names, trend.lower()


def _group_keys(membership: Array, column: str) -> dict[str, Any]:
    """Each group's name and its value in the column: labels as they appear, numbers rising."""
    values = list(dict.fromkeys(membership[present(membership)].tolist()))
    if len(values) > MOST_TO_CHOOSE_FROM:
        raise ValueError(
            f"{quoted(column)} has {len(values):,} different values, too many to be groups. "
            "Choose another column."
        )
    if membership.dtype == object:
        values = [x for x in getattr(membership, "levels", ()) or values if x in values]
        return {value: value for value in values}
    return {literal(value): value for value in sorted(values)}


def _used(groups: list[Array], weights: list[Array] | None, paired: bool) -> list[Array]:
    used = [present(scores) & present((weights or groups)[i]) for i, scores in enumerate(groups)]
    return [np.all(used, axis=0)] * len(groups) if paired else used
