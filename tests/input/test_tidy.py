"""Tidy tables from every library become groups, and the slips that they invite are caught."""

import pickle

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from pytest import approx

import ordlib as ol
from ordlib._faults import Fault, Setting
from ordlib._input.labelled import Labelled

pytestmark = pytest.mark.filterwarnings("error")

LEVELS = ["low", "mid", "high"]
TABLES = [dict, pd.DataFrame, pl.DataFrame, pa.table, lambda d: pd.DataFrame(d).convert_dtypes()]
TRIAL = {
    "arm": ["b", "a", "a", "b", None, "a", "c", "b"],
    "score": [1, 3, None, 2, 5, 2, 4, 2],
    "label": ["low", "high", None, "mid", "low", "mid", "high", "mid"],
    "weight": [1.0, 2.0, 1.0, 3.0, 1.0, 1.0, 1.0, 1.0],
}
SCORES, ARM = [1, 2, 2, 3, 4, 5, 3, 4], [1, 1, 1, 1, 0, 0, 0, 0]
TWO_GROUPS = [
    ol.superiority,
    ol.rank_biserial,
    ol.cohens_d,
    ol.common_language,
    ol.point_biserial,
    ol.biserial,
    ol.z_over_root_n,
    ol.rank_d,
    ol.median_d,
    ol.rank_eta_squared,
]
DECLARED = [
    lambda v: pd.Categorical(v, LEVELS, ordered=True),
    lambda v: pl.Series(v, dtype=pl.Enum(LEVELS)),
    lambda v: pa.chunked_array([pa.array(pd.Categorical(v, LEVELS, ordered=True))]),
    lambda v: pickle.loads(pickle.dumps(Labelled([*v, "low"], LEVELS)))[:-1],
]


@pytest.mark.parametrize("table", TABLES)
def test_every_kind_of_table_gives_the_groups_in_the_order_asked(table):
    data, options = table(TRIAL), {"by": "arm", "order": ["a", "b"]}
    groups = ol.split(data, "score", **options)
    np.testing.assert_equal(groups, {"a": [3, np.nan, 2], "b": [1, 2, 2]})
    assert repr(ol.superiority(groups)) == "A = 0.833 (n = 5, 2 missing, a against b)"
    np.testing.assert_equal(ol.split(data, "label", levels=LEVELS, **options), groups)
    weights = ol.split(data, "weight", by="arm", order=["b", "a"])
    assert ol.superiority(groups, weights=weights).estimate == approx(13 / 15)


@pytest.mark.parametrize("statistic", TWO_GROUPS)
def test_every_statistic_for_two_groups_takes_them_together(statistic):
    groups = ol.split({"score": SCORES, "arm": ARM}, "score", by="arm", order=[1, 0])
    assert statistic(groups) == statistic(SCORES[:4], SCORES[4:])
    with pytest.warns(UserWarning, match=r"y has only the values \[0, 1\].*ol\.split") as caught:
        statistic(SCORES, ARM)
    assert caught[0].filename == __file__


@pytest.mark.parametrize("declare", DECLARED)
def test_a_declared_order_is_used_for_scores_and_for_groups(declare):
    x, y = declare(["high", None, "mid"]), declare(LEVELS)
    assert ol.superiority(x, y).estimate == approx(4 / 6)
    groups = ol.split({"dose": declare(LEVELS[::-1]), "x": x}, "x", by="dose")
    assert list(groups) == LEVELS
    assert ol.superiority(groups["high"], groups["low"]).estimate == 1
    assert ol.superiority(x, "mid", paired=True).estimate == 0.75


@pytest.mark.parametrize("table", TABLES)
def test_the_columns_of_every_kind_of_table_are_groups(table):
    wide = {"a": [1, 2, 5], "b": [2, 3, None], "c": [4, 4, 6]}
    assert ol.superiority_ik(table(wide), "b").estimate == approx(3.5 / 12, rel=1e-15)


@pytest.mark.parametrize("table", TABLES)
def test_repeated_measures_are_matched_by_case_and_not_by_row(table):
    data = table(
        {
            "id": ["p", "q", "r", "s", "r", "q", "p"],
            "week": [0, 0, 0, 0, 6, 6, 6],
            "pain": [1, 3, 5, 2, 6, 4, 1],
            "w": [2, 1, 1, 9, 1, 1, 2],
        }
    )
    options = {"by": "week", "order": [6, 0], "case": "id"}
    groups = ol.split(data, "pain", **options)
    np.testing.assert_equal(groups, {6: [1, 4, 6, np.nan], 0: [1, 3, 5, 2]})
    weights = ol.split(data, "w", **options)
    assert ol.superiority(groups, paired=True, weights=weights).estimate == 0.75
    with pytest.raises(ValueError, match="same in every row of a case"):
        ol.superiority(groups, paired=True, weights=groups)
    with pytest.warns(UserWarning, match="Add paired=True"):
        ol.superiority(groups)
    with pytest.warns(UserWarning, match="'id' is 'r' in several rows.*case='id'"):
        ol.split(data, "pain", by="week")


def test_groups_that_were_not_matched_are_not_paired_in_silence():
    with pytest.warns(UserWarning, match="paired by the order of their rows"):
        ol.rank_biserial(ol.split({"x": SCORES, "g": ARM}, "x", by="g"), paired=True)


def test_a_frequency_column_stands_for_cases():
    data = {"dose": [1, 1, 1, 2, 2, 2], "relief": [1, 2, 3] * 2, "Freq": [20, 10, 5, 5, 10, 20]}
    found = ol.spearman(ol.crosstab(data["dose"], data["relief"], counts=data["Freq"]))
    assert (round(found, 3), found.n) == (0.507, 70)
    groups = ol.split(data, "relief", by="dose", counts="Freq")
    assert np.bincount(groups[2]).tolist() == [0, 5, 10, 20]
    with pytest.warns(UserWarning, match="counts='Freq'"):
        ol.split(data, "relief", by="dose")


@pytest.mark.parametrize("unit", ["ns", "us"])
def test_dates_rise_and_can_be_named(unit):
    days = pd.to_datetime(["2020-02-01", None, "2020-01-01"]).as_unit(unit)
    data = pd.DataFrame({"day": days, "x": [1, 2, 3]})
    np.testing.assert_equal(ol.split(data, "x", by="day"), {days[2]: [3], days[0]: [1]})
    assert ol.superiority(ol.split(data, "x", by="day")).estimate == 1
    assert ol.superiority(ol.split(data, "x", by="day", order=days[::2])).estimate == 0


@pytest.mark.parametrize(
    "column", [lambda v: pd.Series(v, dtype="Int64"), pl.Series, pa.array, list]
)
def test_huge_whole_numbers_stay_apart_beside_a_gap(column):
    data = {"x": column([2**53 + 1, None, 2**53]), "g": ["a", "a", "b"]}
    assert ol.superiority(data["x"], [2**53]).estimate == 0.75
    assert ol.superiority(ol.split(data, "x", by="g")).estimate == 1


def test_one_sample_is_compared_with_a_value():
    assert ol.rank_biserial([4, 5, 2, 5, 3, 4], 3, paired=True).estimate == approx(11 / 15)
    with pytest.raises(TypeError, match="add paired=True"):
        ol.superiority([4, 5, 2], 3)


@pytest.mark.parametrize("form", [list, pd.Series, pd.Categorical, pl.Series])
def test_a_column_of_group_names_points_to_split_and_not_to_ordered(form):
    names = form(["treated"] * 4 + ["control"] * 4)
    for arguments in ((SCORES, names), (names, SCORES), ((LEVELS * 3)[:8], names)):
        with pytest.raises(TypeError, match=r"ol\.split") as caught:
            ol.rank_biserial(*arguments)
        assert "ordered" not in str(caught.value)


def test_a_table_of_scores_and_groups_is_not_two_groups():
    with pytest.warns(UserWarning, match=r"ol\.split"):
        ol.superiority(pd.DataFrame({"score": SCORES, "arm": ARM}))


def test_clean_samples_get_no_warning():
    rng = np.random.default_rng(12)
    for n in (4, 10, 40, 200):
        for levels in ([0, 1], [1, 2], [1, 2, 3, 4, 5], range(11)):
            for _ in range(20):
                ol.superiority(*rng.choice(levels, (2, n)))
    ol.superiority([1] * 30 + [2] * 10, [1] * 20 + [2] * 15 + [3] * 5)
    assert ol.superiority({"a": SCORES, "b": ARM}).estimate == approx(31 / 32)


@pytest.mark.parametrize("statistic", [ol.spearman, lambda x, y: ol.superiority(x, y, paired=True)])
def test_the_same_labels_in_another_order_warn(statistic):
    pre = pd.Series(range(1, 6), index=list("abcde"))
    with pytest.warns(UserWarning, match="row 'e' in different places"):
        statistic((pre + 1)[::-1], pre)
    assert statistic(pre + 1, pre).estimate == 1
    assert statistic((pre + 1).reset_index(drop=True), pre).estimate == 1


def test_a_trend_along_an_order_that_nobody_chose_warns():
    data = pd.DataFrame({"dose": LEVELS * 2, "drug": list("yxz") * 2, "x": [5, 3, 1, 4, 4, 2]})
    by_dose = data.groupby("dose")["x"]
    for groups in (by_dose, dict(list(by_dose)), data.groupby("drug")["x"]):
        with pytest.warns(UserWarning, match="alphabetical order"):
            ol.superiority_ord(groups)
    for rows, by in ((data, "drug"), (data[1:], "dose")):
        with pytest.warns(UserWarning, match="order that they came in"):
            ol.superiority_ord(ol.split(rows, "x", by=by))
    right = ol.superiority_ord([[5, 4], [3, 4], [1, 2]])
    assert ol.superiority_ord(ol.split(data, "x", by="dose")) == right
    assert ol.superiority_ord(ol.split(data, "x", by="drug", order=list("yxz"))) == right
    assert ol.superiority_ord({"a": [5, 4], "b": [3, 4], "c": [1, 2]}) == right
    declared = data.astype({"drug": pd.CategoricalDtype(list("yxz"), ordered=True)})
    assert ol.superiority_ord(declared.groupby("drug")["x"]) == right


def test_a_number_is_a_place_and_warns_if_it_is_another_group_too():
    groups = {1: [1, 2], 2: [3, 4], 3: [5, 6]}
    with pytest.warns(UserWarning, match="chose the group 2.*pass '1'"):
        assert ol.superiority_ik(groups, 1).estimate == 0.5
    assert ol.superiority_ik(groups, "1").estimate == 0
    for name in ("1", "1.0"):
        assert ol.superiority_ik({float(k): v for k, v in groups.items()}, name).estimate == 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"scores": "scor"}, "scores names 'scor', but the columns are 'arm', 'score'"),
        ({"scores": np.array([1, 2])}, "name of one column"),
        ({"scores": "label"}, r"may be \['low', 'mid', 'high'\][\s\S]*levels="),
        ({"order": ["a", "d"]}, r"order names 'd'.*\['b', 'a', 'c'\]"),
        ({"order": ["a", "a"]}, "each group once"),
        ({"order": []}, "each group once"),
        ({"case": "weight"}, "Rows 1 and 8 are both case 1 on occasion 'b'"),
        ({"case": "weight", "counts": "weight"}, "not both"),
        ({"counts": "score"}, "'score' holds nan"),
        ({"data": {"arm": ["a"], "score": [1, 2]}}, "lengths"),
        ({"data": [[1, 2]]}, "data is of type list"),
        ({"data": pl.DataFrame(TRIAL).lazy()}, "collect"),
        ({"data": {"arm": ["a"], "score": [1], "n": [1e8]}, "counts": "n"}, "10,000,000"),
    ],
)
def test_bad_input_is_refused_with_its_cause(options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        ol.split(**{"data": TRIAL, "scores": "score", "by": "arm"} | options)


def test_a_table_of_counts_is_not_taken_for_groups_of_scores():
    for table in ([[29, 7, 7], [13, 7, 21]], np.array([[29, 7, 7], [13, 7, 21]])):
        with pytest.raises(ValueError, match="two named groups"):
            ol.superiority(table)
    with pytest.warns(UserWarning, match="looks like a crosstab"):
        ol.superiority(pd.crosstab(np.array(SCORES), np.array(ARM)))


def test_three_groups_are_not_two():
    with pytest.raises(ValueError, match=r"length 3.*order="):
        ol.superiority(ol.split(TRIAL, "score", by="arm"))


def test_a_remedy_is_data_that_survives_pickling():
    fault = pickle.loads(pickle.dumps(Fault("Row 2 is 'skip=2'.", Setting("skip", 2), ".")))
    assert fault.settings == [Setting("skip", 2)]
    assert fault.worded(lambda setting: "leave it out") == "Row 2 is 'skip=2'. Leave it out."


WEIGHTED = {"g": list("aaabbb"), "y": [1, 2, 5, 1, 3, 4], "w": [1, 1, 8, 8, 1, 1]}  # A = 0.92


@pytest.mark.parametrize("role", ["weights", "clusters"])
def test_a_case_that_missed_an_occasion_has_no_companion_there(role):
    data = {"id": [*"pqrsrqp"], "week": [0] * 4 + [6] * 3, "pain": [1, 3, 5, 2, 6, 4, 1]}
    groups = ol.split(
        data | {"k": [2, 1, 1, 9, 1, 1, 2]}, "pain", by="week", case="id", **{role: "k"}
    )
    found = ol.superiority(groups, paired=True)
    assert (found.estimate, found.n_missing) == (approx(1 / 4 if role == "weights" else 1 / 6), 1)


def test_arithmetic_on_a_group_keeps_its_companions_and_drops_its_labels():
    groups = ol.split(WEIGHTED, "y", by="g", levels=range(1, 6), weights="w")
    a, b = 6 - groups["a"], 6 - groups["b"]
    assert (ol.superiority(a, b).estimate, a.levels) == (approx(0.08), ())
    assert ol.superiority(a[a < 5], b).estimate == approx(1 / 45)
    assert isinstance(a.mean(), np.floating)


def test_weights_never_go_to_the_other_group_in_silence():
    groups, weights = (ol.split(WEIGHTED, name, by="g") for name in "yw")
    assert ol.superiority(groups["b"], groups["a"], weights=weights).estimate == approx(0.08)
    frame = pd.DataFrame(WEIGHTED)
    a, b, weights = frame.y[:3], frame.y[3:], frame.groupby("g").w
    assert ol.superiority(a, b, weights=weights).estimate == approx(0.92)
    with pytest.warns(UserWarning, match=r"weights\['a'\] went to x, but has the rows of y"):
        ol.superiority(b, a, weights=weights)


@pytest.mark.parametrize("role", ["strata", "clusters"])
def test_spellings_of_a_stratum_or_a_cluster_warn(role):
    data = WEIGHTED | {"site": ["North", "South", "South", "north ", "South", "North"]}
    with pytest.warns(UserWarning, match=f"{role} differ only in capitals.*'north '"):
        ol.superiority(ol.split(data, "y", by="g", **{role: "site"}))


def test_several_columns_whose_labels_cannot_be_shown_warn():
    up, down = (pd.Categorical(LEVELS, x, ordered=True) for x in (LEVELS, LEVELS[::-1]))
    data = {"g": list("aab"), "up": up, "too": up, "down": down}
    assert ol.split(data, ["up", "too"], by="g")["a"].levels == tuple(LEVELS)
    with pytest.warns(UserWarning, match=r"lowest labels are \['low', 'high'\]"):
        ol.split(data, ["up", "down"], by="g")
    scored = {"up": ol.ordered(up, LEVELS), "down": ol.ordered(down, LEVELS[::-1])}
    assert ol.split(data | scored, ["up", "down"], by="g")["a"].tolist() == [1, 2, 3, 2]
