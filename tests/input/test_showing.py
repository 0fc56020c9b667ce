"""Tables and notebook displays show the counts and the order that a result rests on."""

import json
import pickle

import numpy as np
import pandas as pd
import polars as pl
import pytest
from IPython.core.formatters import DisplayFormatter
from pytest import approx
from scipy import stats

import ordlib as ol
from ordlib._input.labelled import Labelled
from ordlib._table import Table

pytestmark = pytest.mark.filterwarnings("error")

LEVELS = ["low", "mid", "high"]
TRIAL = {"arm": ["b", "a", "a", None, "b"], "pain": ["low", "high", None, "low", "high"]}


@pytest.mark.parametrize("seed", range(12))
def test_describe_agrees_with_numpy_and_scipy(seed):
    rng = np.random.default_rng(seed)
    groups = [rng.integers(-2, 4, rng.integers(1, 14)) / 2 for _ in range(3)]
    found = ol.describe({i: [*group, *[None] * i] for i, group in enumerate(groups)})
    assert (found["n"], found["missing"]) == (list(map(len, groups)), [0, 1, 2])
    assert found["median"] == list(map(np.median, groups))
    for name, share in (("q1", 0.25), ("q3", 0.75)):
        assert found[name] == [
            np.quantile(x, share, method="averaged_inverted_cdf") for x in groups
        ]
    ranks = np.split(stats.rankdata(np.concatenate(groups)), np.cumsum(found["n"])[:-1])
    assert found["mean_rank"] == approx(list(map(np.mean, ranks)))
    levels = np.unique(np.concatenate(groups))
    assert list(found)[3:-4] == [f"{level:g}" for level in levels]
    assert list(found.values())[3:-4] == [[sum(x == level) for x in groups] for level in levels]


def test_describe_takes_one_column_or_groups_in_any_form():
    wide = {"a": [1, 2, 2], "b": [2, 3, None]}
    long = pd.DataFrame(wide).melt()
    for form in (pd.DataFrame(wide), pl.DataFrame(wide), long.groupby("variable")["value"]):
        assert ol.describe(form) == ol.describe(wide)
    assert ol.describe(list(wide.values())) == ol.describe(wide) | {"group": [0, 1]}
    for one in (iter([None, 1, 2]), np.ma.masked_equal([9, 1, 2], 9), pl.Series([None, 1, 2])):
        assert ol.describe(one) == ol.describe({"scores": [None, 1, 2]})
    assert ol.describe(long["value"])["group"] == ["value"]
    assert ol.describe({"a": [], "b": [1]})["median"] == [None, 1]
    for bad, cause in ((LEVELS, "ol.ordered"), ({}, "no groups"), (3, "type int")):
        with pytest.raises((TypeError, ValueError), match=cause):
            ol.describe(bad)


def test_a_description_is_plain_columns_for_pandas_polars_and_json():
    found = ol.describe({1: ol.ordered(["n", "y", "y"], ["n", "?", "y"]), "b": [None]})
    assert list(found)[:6] == ["group", "n", "missing", "n (1)", "?", "y"]
    assert json.loads(json.dumps(found)) == pl.DataFrame(found).to_dict(as_series=False) == found
    assert pd.DataFrame(found)["y"].tolist() == [2, 0]
    assert repr(pickle.loads(pickle.dumps(found))) == repr(found)


def test_labels_head_the_counts_only_if_every_group_has_them():
    assert list(ol.describe({"a": ol.ordered(LEVELS, LEVELS), "b": [2]}))[3:6] == ["1", "2", "3"]


@pytest.mark.parametrize("names", [[False, True], [2019, 2020], [1.23456781, 1.23456782]])
def test_groups_are_shown_by_their_own_names(names):
    lines = repr(ol.split({"g": names, "y": [1, 2]}, "y", by="g")).splitlines()
    assert [line.split()[0] for line in lines[1:]] == list(map(str, names))


def test_continuous_scores_are_not_counted_one_by_one():
    found = ol.describe(np.arange(1000) / 7)
    assert list(found) == ["group", "n", "missing", "median", "q1", "q3", "mean_rank"]
    assert "1,000 different scores" in repr(found)


def test_groups_display_as_their_description_and_stay_a_dict():
    groups = ol.split(TRIAL, "pain", by="arm", levels=LEVELS)
    shown, _ = DisplayFormatter().format(groups)
    assert shown == DisplayFormatter().format(ol.describe(groups))[0]
    assert shown["text/plain"].splitlines() == [
        "group  n  missing  low  mid  high  median  q1  q3  mean_rank",
        "b      2        0    1    0     1       2   1   3        1.8",
        "a      1        1    0    0     1       3   3   3        2.5",
        "Scores, from lowest to highest: 1 = low; 2 = mid; 3 = high.",
        "Cases with no group, which count as missing too: 1.",
    ]
    groups["a"] = "anything"
    assert (repr(groups), groups._repr_html_()) == (repr(dict(groups)), None)


def test_an_effect_shows_its_labels_its_first_group_and_what_was_dropped():
    groups = ol.split(TRIAL, "pain", by="arm", order=["a", "b"], levels=LEVELS)
    effect = ol.superiority(groups)
    assert repr(effect) == "A = 0.750 (n = 3, 2 missing, a against b)"
    assert "Dropped for a missing value: 2 of 5 cases." in effect._repr_html_()
    for one in (effect, ol.rank_biserial(groups["a"], groups["b"]), ol.superiority_aad(groups)):
        assert "First: a. Second: b." in one._repr_html_()
        assert "lowest to highest: 1 = low; 2 = mid; 3 = high." in one._repr_html_()
    assert "<p>" not in ol.superiority([1, 2], [2, 3])._repr_html_()


def test_each_variable_of_a_correlation_shows_its_own_labels():
    x = Labelled(np.array([1.0, 4, 8]), ["Never", "Don't know"], [1, 8], "q1")
    y = pd.Series(pd.Categorical(LEVELS, LEVELS[::-1], ordered=True), name="q2")
    shown = ol.spearman(x, y)._repr_html_()
    assert "q1, from lowest to highest: 1 = Never; 8 = Don&#x27;t know." in shown
    assert "q2, from lowest to highest: 1 = high; 2 = mid; 3 = low." in shown
    table = pd.DataFrame([[3, 1], [1, 2]], index=["nie", "oft"], columns=["nein", "ja"])
    assert "Columns, from lowest to highest: nein; ja." in ol.gamma(table)._repr_html_()


def test_labels_stay_text_in_a_page():
    levels = ["<b>", "<script>"]
    groups = ol.split({"g": ["<i>", "<u>"], "y": levels}, "y", by="g", levels=levels)
    for shown in (groups._repr_html_(), ol.superiority(groups)._repr_html_()):
        for tag in ("b", "script", "i", "u"):
            assert f"<{tag}>" not in shown and f"&lt;{tag}&gt;" in shown


def test_a_table_lines_up_wide_characters_and_cuts_a_long_display():
    assert repr(Table({"a": ["同意", "x"], "b": [1, 2]})) == "a     b\n同意  1\nx     2"
    long = Table({"a": range(500)})
    assert len(long["a"]) == 500 and len(repr(long).splitlines()) == 122
