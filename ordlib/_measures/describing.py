"""The counts behind an effect, to look at before computing it."""

from typing import Any

from .._engine.summary import summary
from .._input.cases import on_one_scale
from .._input.doubts import review
from .._input.naming import name_any


def describe(scores_or_groups: Any) -> dict[str, list[Any]]:
    """Count each group's cases at each level, and give its median, quartiles and mean rank.

    Look at it first: a "Don't know" among the levels, or a scale that runs backwards, shows here.

    Parameters
    ----------
    scores_or_groups : sequence, dict or data frame
        One sequence of scores, or groups in any form that `superiority_aad` takes, such as the
        result of `split`.

    Returns
    -------
    dict
        Columns of plain values, with a row for each group. It prints as a table, and goes
        straight into ``pd.DataFrame`` or ``pl.DataFrame``. The columns are "group", "n",
        "missing", a count for each level from lowest to highest (unless there are over 30),
        "median", "q1", "q3" and "mean_rank". A quartile, like the median, is a score or lies
        halfway between two. The ranks are midranks among all the groups together. Every case
        counts once, whatever its weight.

    Examples
    --------
    >>> ol.describe([1, 2, 2, 5, None])
    group   n  missing  1  2  5  median   q1   q3  mean_rank
    scores  4        1  1  2  1       2  1.5  3.5        2.5
    >>> trial, levels = ol.datasets.arthritis(), ["None", "Some", "Marked"]
    >>> ol.describe(ol.split(trial, "improved", by="treatment", levels=levels))
    group     n  missing  None  Some  Marked  median  q1  q3  mean_rank
    Treated  41        0    13     7      21       3   1   3       51.4
    Placebo  43        0    29     7       7       1   1   2       34.0
    Scores, from lowest to highest: 1 = None; 2 = Some; 3 = Marked.
    """
    named = name_any(scores_or_groups)
    review(named, [])
    columns = on_one_scale(list(named.columns.values()))
    return summary(dict(zip(named.columns, columns, strict=True)), named.n_ungrouped)
