"""The two plots for a paper, and the explorer of clusters."""

import pandas as pd
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure

import ordlib as ol
from ordlib.explore import diverging_bars, forest, whole_study


@pytest.fixture
def ax():
    return Figure().add_subplot()


def bars(ax, row=0):
    """Where each level's piece of a bar starts and stops."""
    pieces = [level[row] for level in ax.containers]
    return [(round(x.get_x()), round(x.get_x() + x.get_width())) for x in pieces]


def test_the_middle_level_straddles_the_line_and_a_level_nobody_chose_keeps_its_place(ax):
    assert diverging_bars({"a": [1, 3, 3, 4, 5, None], "b": [5]}, ax=ax) is ax
    assert bars(ax) == [(-40, -20), (-20, -20), (-20, 20), (20, 40), (40, 60)]
    assert ax.get_yticklabels()[0].get_text().split() == ["a", "(n", "=", "5)"]


def test_labels_give_the_whole_scale_and_stay_text(ax):
    diverging_bars([2, 3, 4, 4], labels={1: "_never", 2: "$5 to $9", 3: "c", 4: "d"}, ax=ax)
    assert bars(ax) == [(-25, -25), (-25, 0), (0, 25), (25, 75)]
    key = [text.get_text().strip() for text in ax.get_legend().get_texts()]
    assert sorted(key) == [r"\$5 to \$9", "_never", "c", "d"]


def test_labels_for_the_ends_alone_leave_the_middle_in_place(ax):
    diverging_bars([1, 5], labels={1: "low", 5: "high"}, ax=ax)
    assert bars(ax) == [(-50, 0), (0, 0), (0, 0), (0, 0), (0, 50)]


def test_groups_bring_their_own_labels_and_weights(ax):
    data = {"g": list("aab"), "y": ["no", "yes", "no"], "w": [3, 1, 1]}
    diverging_bars(ol.split(data, "y", by="g", levels=["no", "yes"], weights="w"), ax=ax)
    assert bars(ax) == [(-75, 0), (0, 25)] and ax.get_xlabel().startswith("Weighted")
    assert [text.get_text().strip() for text in ax.get_legend().get_texts()] == ["no", "yes"]


@pytest.mark.parametrize("form", [lambda table: table, pd.DataFrame])
def test_a_forest_draws_each_row_beside_its_own_null_value(ax, form):
    x, y = [2, 3, 4, 4, 5], [1, 2, 3, 3, 4]
    a = ol.superiority(x, y)
    effects = [a, ol.difference(a, ol.superiority(y, x)), ol.Effect("paired A_Ord", 0.6, 9, 0)]
    table = ol.report(effects, rng=1)
    nulls, intervals = forest(form(table), ax=ax).collections
    assert [line[0, 0] for line in nulls.get_segments()] == [0.5, 0, 0.5]
    assert intervals.get_segments()[1][:, 0].tolist() == [table["low"][1], table["high"][1]]
    assert ax.lines[0].get_xdata().tolist() == table["estimate"]


def test_without_axes_each_plot_makes_a_figure_that_holds_its_labels():
    groups = {f"How satisfied are you with part {i} of the course? " * 2: [1, 2, i] for i in (1, 3)}
    table = ol.report(ol.pairwise(groups), adjust=True, confidence_level=0.9, rng=1)
    for axes in (diverging_bars(groups), forest(table)):
        figure = axes.figure
        figure.draw_without_rendering()
        page, drawn = figure.bbox_inches.padded(0.02), figure.get_tightbbox()
        assert page.contains(*drawn.min) and page.contains(*drawn.max)
        pyplot.close(figure)
    assert axes.get_xlabel() == "A, with simultaneous 90% intervals"


def test_what_cannot_be_drawn_is_refused(ax):
    with pytest.raises(ValueError, match="40 levels"):
        diverging_bars(range(40), ax=ax)
    with pytest.raises(TypeError, match="must be a dict"):
        diverging_bars([1, 2], labels=["no", "yes"], ax=ax)
    with pytest.raises(ValueError, match="have the labels"):
        diverging_bars(ol.ordered(["no"], ["no", "yes"]), labels={0: "no", 1: "yes"}, ax=ax)
    with pytest.raises(TypeError, match=r"ol\.report"):
        forest({"a": ol.superiority([1], [2])}, ax=ax)


@pytest.mark.parametrize(
    ("settings", "ordinary_holds"),
    [({}, True), ({"alike": 0.2}, False), ({"alike": 0.2, "classes": 30}, False)],
)
def test_the_ordinary_interval_fails_in_clusters_and_the_jackknife_holds(settings, ordinary_holds):
    titles = [axes.get_title() for axes in whole_study.clusters.run(**settings).figure.axes]
    ordinary, jackknife = (int(title.split()[1]) for title in titles)
    assert jackknife <= 9 and (ordinary <= 9 if ordinary_holds else ordinary >= 20)
