"""Two ordinal variables, from two columns or from a table of counts."""

from dataclasses import dataclass

import numpy as np

from ... import crosstab
from ..._checks import Array
from ..._input.files.values import to_number
from .._framework import elements
from ._code import Script, literal
from ._counts import Counts, read_counts
from ._form import SCALES, Form, counted, listed, quoted
from ._ordering import Labels, ask_orders
from ._reading import opened
from ._scales import Scale, Scored, by_scale, read_scores, write_scores
from ._source import Source, present


@dataclass(frozen=True)
class Association:
    """The statistics' arguments by their names in the script, and the points to plot.

    `points` are the scores on x and on y, and the number of cases at each.
    """

    arguments: dict[str, Array]
    points: tuple[Array, Array, Array]
    x: Scale
    y: Scale
    cases: str
    outcome: str = ""


def read_variables(form: Form, script: Script) -> list[Association]:
    source = Source(form)
    first, second = source.choose(x="The predictor, if either is", y="The outcome, if either is")
    form.pick("weights", [], hint="These coefficients take no weights.")
    frequency, counts = source.frequencies(first, second)
    outcomes = [second, *source.more_outcomes(first, second, frequency)]
    scales = {"x_levels": [first], **by_scale(source, outcomes, ("y_levels", *SCALES[1:]))}
    scored = read_scores(form, source, scales)
    source.review(present(scored[first].scores) if counts is None else None)
    script.add(*source.code())
    write_scores(script, list(scored.values()))
    x, y = f"data[{literal(first)}]", f"data[{script.for_each(outcomes)}]"
    if frequency:
        script.add(f"table = ol.crosstab({x}, {y}, counts=data[{literal(frequency)}])")
    else:
        script.add(f"x, y = {x}, {y}")
    return [_pair(source, scored[first], scored[name], counts) for name in outcomes]


def read_table(form: Form, script: Script) -> list[Association]:
    whole = _whole_table(form)
    left_out = {
        side: tuple(form.order(side, options, "Such as totals, or a missing answer"))
        for side, options in (("leave_rows", whole.rows), ("leave_columns", whole.columns))
    }
    chosen = {side: labels for side, labels in left_out.items() if labels}
    (table, rows, columns), _ = opened(form, read_counts, **chosen)  # if none, from the cache
    form.pick("weights", [], hint="A table takes whole counts, with no weights.")
    sides = {"x_levels": ("the row variable", rows), "y_levels": ("the column variable", columns)}
    asked = {
        control: Labels(name, labels, labels, is_listing=True)
        for control, (name, labels) in sides.items()
        if not _by_value(labels)
    }
    orders = ask_orders(form, asked)
    x, y = (Scale(name, orders.get(key) or _by_value(own)) for key, (name, own) in sides.items())
    if unused := [quoted(one) for one in [*rows, *columns] if one not in [*x.levels, *y.levels]]:
        form.remark(f"{listed(unused)} did not count, being no answer.")
    table = table[np.ix_([*map(rows.index, x.levels)], [*map(columns.index, y.levels)])]
    if min(np.count_nonzero(table.any(axis=axis)) for axis in (0, 1)) < 2:
        raise ValueError("The table needs cases in at least two rows and two columns.")
    script.add("table = [", *(f"    {row}," for row in table.tolist()), "]")
    cases = f"Used {table.sum():,} cases, in {len(x.levels)} rows and {len(y.levels)} columns."
    down, across = np.nonzero(table)
    return [Association({"table": table}, (down + 1, across + 1, table[table > 0]), x, y, cases)]


def _whole_table(form: Form) -> Counts:
    """The table as it stands. Its doubts wait until the reader's rows have been left out."""
    whole, _ = opened(form, read_counts)
    form.warnings.clear()
    if any(len(set(x)) < len(x) or "" in x for x in (whole.rows, whole.columns)):
        raise ValueError("Give each row and each column of the table a label of its own.")
    rows = zip(whole.rows, whole.table.tolist(), strict=True)
    title = f"Read a table of {len(whole.rows)} rows and {len(whole.columns)} columns"
    shown = [[name, *map(str, counts)] for name, counts in rows][:12]
    form.add("data", preview=elements.grid(title, ["Row", *whole.columns], shown))
    return whole


def _pair(source: Source, x: Scored, y: Scored, counts: Array | None) -> Association:
    complete = present(x.scores) & present(y.scores)
    mass = np.ones(len(complete)) if counts is None else counts
    used = complete & (mass > 0)
    for column in (x, y):
        if len(set(column.scores[used])) < 2:
            raise ValueError(
                f"{quoted(column.name)} needs at least two different values among the "
                f"{counted(used.sum(), 'row')} with both variables."
            )
    cases = source.account(complete.sum(), len(complete), "row", {"a missing value": ~complete})
    arguments = {"x": x.scores, "y": y.scores}
    if counts is not None:
        arguments = {"table": crosstab(x.scores, y.scores, counts=counts)}
        cases += f" They stand for {counted(int(mass[used].sum()), 'case')}."
    points = x.scores[used], y.scores[used], mass[used]
    return Association(arguments, points, x.scale, y.scale, cases, y.name)


def _by_value(labels: list[str]) -> list[str]:
    """Labels in rising order if they are all numbers, and otherwise none."""
    values = {label: x for label in labels if (x := to_number(label, ".")) is not None}
    return sorted(values, key=values.__getitem__) if len(values) == len(labels) else []
