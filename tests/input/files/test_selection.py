"""Choosing columns and rows, and replacing values."""

import numpy as np
import pytest

import ordlib as ol
from ordlib._faults import Fault
from ordlib._input.files import read_sheet
from ordlib._input.files.column import read_for_use

pytestmark = pytest.mark.filterwarnings("error")

LONG = "arm;week;score\nA;0;1\na;6,0;2\nB;6;3\nC;;4\nC;1,5;5\n"


@pytest.mark.parametrize(
    ("where", "scores"),
    [
        ({"week": 6}, [2, 3]),
        ({"week": np.int64(6), "arm": "a"}, [2]),
        ({"arm": ["b", " C "]}, [3, 4, 5]),
        ({"week": None}, [4]),
        ({"week": [1.5, "0"]}, [1, 5]),
        ({"week": "1,5"}, [5]),
        ({}, [1, 2, 3, 4, 5]),
    ],
)
def test_where(read, where, scores):
    assert read(LONG, columns="score", where=where) == {"score": scores}


def test_one_week_of_a_long_file(read, sample):
    content = sample("long-needs-filter.csv")
    effect = ol.superiority(*(read(content, where={"week": 6, "arm": a})["score"] for a in "ab"))
    assert (effect.estimate, effect.n) == (1, 8)


def test_a_fault_keeps_its_row_number_under_a_filter():
    sheet = read_sheet("arm,x\na,oops\nb,1\nb,2\nb,bad\n").where({"arm": "b"})
    with pytest.raises(Fault, match="In row 5 of column 'x', 'bad'"):
        read_for_use(sheet, "x")


def test_where_then_recode_then_missing(read):
    recode = {"arm": {"a": "b", "b": "a"}, "score": {1: 9, "2.0": None, 3: 0.125}}
    columns = read(LONG, where={"arm": ["a", "b"]}, recode=recode, missing={"score": 9})
    assert (columns["arm"], columns["score"]) == (["b", "b", "a"], [None, None, 0.125])


def test_labels_are_merged_across_columns(read, sample):
    merge = {"not hard at all": "Not at all hard"}
    columns = read(
        sample("wide-labels-differ-in-wording.csv"), recode={"before": merge, "after": merge}
    )
    assert columns["before"] == columns["after"]


def test_recoding_comes_before_typing(read):
    assert read("x\nNever\n2\n3\n", recode={"x": {"never": 1}}) == {"x": [1, 2, 3]}
    with pytest.warns(UserWarning, match="matched 'nevr'"):
        read("x\nNever\nOften\n", recode={"x": {"nevr": 1}})


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"where": {"arm": ["a", "d"]}}, Fault, "No row has 'd' .* 'A', 'a', 'B' and 'C'"),
        ({"where": {"arm": "b", "week": 0}}, Fault, "No row has the values"),
        ({"where": "week == 6"}, TypeError, "where must be a dict"),
        ({"where": {"Week": 6}}, ValueError, "where names 'Week'"),
        ({"recode": {"arm": "b"}}, TypeError, r"recode\['arm'\] must be a dict"),
        ({"recode": {"group": {}}}, ValueError, "recode names 'group'"),
        ({"missing": {"scores": 9}}, ValueError, "missing names 'scores'"),
        ({"sheet": "Data"}, Fault, "not a workbook"),
    ],
)
def test_refusals(read, options, error, message):
    with pytest.raises(error, match=message):
        read(LONG, **options)


def test_an_unknown_column_among_many_brings_its_near_names(read):
    names = [f"item{j}" for j in range(149)] + ["Satisfaction"]
    content = ",".join(names) + "\n" + ",".join("1" * 150)
    with pytest.raises(ValueError, match=r"150 columns .* nearest: 'Satisfaction'\.$"):
        read(content, columns="satisfacton")
    with pytest.raises(ValueError, match=r"'item4' and 145 more\.$"):
        read(content, columns="age")


def test_numbers_are_matched_as_they_are_read(read, sample):
    content = sample("thousands-and-where.csv")
    assert read(content, where={"dose": 1}) == {"dose": [1], "score": [1.5]}
    assert read(content, where={"dose": 1000}) == {"dose": [1000], "score": [0.5]}
    assert read(content, recode={"dose": {1: 2}})["dose"] == [1000, 2]
    assert read(content, missing={"dose": "1.000"})["dose"] == [None, 1]
    assert read(content, missing={"dose": 1})["dose"] == [1000, None]


def test_a_filter_does_not_guess_the_decimal_mark(read):
    content = "dose;score\n1.000;3\n1;4\n"
    with pytest.raises(Fault, match=r"'1\.000' could have a decimal mark"):
        read(content, columns="score", where={"dose": 1})
    assert read(content, columns="score", where={"dose": "1"}) == {"score": [4]}
    assert read(content, columns="score", where={"dose": 1}, decimal=",") == {"score": [4]}
    assert read(content, columns="score", where={"dose": 1}, decimal=".") == {"score": [3, 4]}
