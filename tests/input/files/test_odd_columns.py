"""An odd column troubles only the person who uses it, and is never misread in silence."""

import pickle

import pandas as pd
import polars as pl
import pytest

import ordlib as ol
from ordlib._faults import Fault, Setting

pytestmark = pytest.mark.filterwarnings("error")

RATINGS = [4, 5, 3, 2, 4]


def beside_ratings(cells, delimiter=","):
    rows = [f'"{cell}"{delimiter}{x}' for cell, x in zip(cells, RATINGS, strict=True)]
    return "\n".join([f"odd{delimiter}rating", *rows])


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["1", "2", "7+", "3", ""], r"row 4 of column 'odd', '7\+' is not a number"),
        (["22-23", "19", "20", "21", "19"], "row 2 of column 'odd', '22-23'"),
        (["1,3", "2", "2,4", "1,10", "1"], "column 'odd', '1,3' could be a list"),
        (["1,3", "2", "1,2,4", "3", "1"], "column 'odd', '1,2,4' is not a number"),
        (["1,234", "2", "2", "3", "1"], "column 'odd', '1,234' could have a decimal mark"),
    ],
)
def test_only_its_use_is_refused(arrays, cells, message):
    data = arrays(beside_ratings(cells))
    assert data["odd"].tolist() == [cell or None for cell in cells]
    assert ol.superiority(data["rating"], [4]).estimate == 0.4
    with pytest.raises(Fault, match=message):
        ol.spearman(pickle.loads(pickle.dumps(data))["odd"], data["rating"])
    with pytest.raises(Fault, match=message):
        ol.split(data, "odd", by="rating")
    with pytest.raises(Fault, match=message):
        arrays(beside_ratings(cells), columns=["odd", "rating"])

    for frame in (pd.DataFrame(data), pl.DataFrame(data)):
        assert ol.superiority(frame["rating"], [4]).estimate == 0.4
        with pytest.raises(TypeError, match="holds text"):
            ol.spearman(frame["odd"], frame["rating"])


@pytest.mark.parametrize(
    ("name", "column", "cells"),
    [
        ("multi-select.csv", "apps", ["1,3", "2", "2,4", "1,10", "1"]),
        ("multi-select-three.csv", "apps", ["1,3", "2", "1,2,4", "3", "1"]),
        ("sodium.csv", "test", ["K", "Na", "Ca", "Na"]),
        ("free-text.csv", "job", ["Dr", "Dr.", "Prof", "Prof.", "Mr", "Mr."]),
    ],
)
def test_the_samples_are_read_quietly(read, sample, name, column, cells):
    assert read(sample(name))[column] == cells


def test_lists_between_other_delimiters_bring_a_warning(read, remedy):
    content = beside_ratings(["1,3", "2", "2,4", "1,10", "1"], "\t")
    assert remedy(read, content, match="'odd'") == {"text": "odd", "decimal": ","}
    assert read(content, decimal=",")["odd"] == [1.3, 2, 2.4, 1.1, 1]


@pytest.mark.parametrize(
    "cells",
    [
        ["1,5", "2", "2,5", "3,5", "1"],
        ["1,3", "2", "3,3", "1,7", "1"],
        ["1,3", "2,7", "2,3", "1,7", "1,3"],
        ["1,25", "2", "2,5", "1,75", "1"],
    ],
)
def test_decimal_commas_are_not_lists(read, cells):
    assert read(beside_ratings(cells))["odd"] == [float(x.replace(",", ".")) for x in cells]


def test_lists_say_nothing_of_the_decimal_mark(arrays):
    data = arrays('apps,n\n"1,3","1,200"\n2,950\n')
    with pytest.raises(Fault, match="'1,200' could have a decimal mark or a thousands mark"):
        ol.superiority(data["n"], [1000])


def test_a_doubt_about_labels_comes_once_when_they_are_used(arrays, sample, remedy):
    content = sample("free-text.csv")
    with pytest.warns(UserWarning, match="column 'job', 'Dr' and 'Dr.'") as caught:
        ol.split(arrays(content), "rating", by="job")
    assert len(caught) == 1
    with pytest.warns(UserWarning, match="column 'job'"):
        chosen = arrays(content, columns=["job", "rating"])
    assert len(ol.split(chosen, "rating", by="job")) == 6


def test_a_code_among_labels_waits_but_one_among_numbers_does_not(arrays, remedy):
    data = arrays(beside_ratings(["Low", "High", "-99", "Low", "High"]))
    assert remedy(ol.split, data, "rating", by="odd") == {"missing": {"odd": ["-99"]}}
    assert remedy(arrays, beside_ratings([1, 2, -99, 3, 1])) == {"missing": {"odd": [-99]}}


def test_names_that_spell_a_missing_value(arrays, read):
    assert read("who,x\nNan,Na\nNA,2\nnan,3\nBo,4\n") == {
        "who": ["Nan", None, None, "Bo"],
        "x": [None, 2, 3, 4],
    }
    data = arrays(beside_ratings(["EU", "NA", "AS", "EU", "NA"]))
    with pytest.warns(UserWarning, match="column 'odd', 'NA' was taken as missing") as caught:
        ol.split(data, "rating", by="odd")
    assert caught[0].message.settings == [Setting("text", "odd")]
