"""Numbers that stand for a missing answer are named, and real scores are left alone."""

from importlib.resources import files

import numpy as np
import pytest

import ordlib as ol
from ordlib import datasets
from ordlib._input.files.codes import likely_codes

pytestmark = pytest.mark.filterwarnings("error")

FIVE, ELEVEN = [1, 2, 3, 4, 5], list(range(11))


@pytest.mark.parametrize(
    ("scores", "codes"),
    [
        (FIVE, [9]),
        (FIVE, [7, 9]),
        (FIVE[:4], [-2, -1]),
        (FIVE[:4], [-5, -4, -2, -1]),
        (FIVE, [-9, -7, -6, -5]),
        (FIVE, [-4, -3, -2, -1]),
        (ELEVEN[1:], [-5, -2, -1]),
        ([1, 2, 3], [-100, -98, -97]),
        ([1, 2, 3, 5, 10, 15, 30], [77, 88, 99]),
        ([2, 4, 5], [9]),
        ([2, 3, 5, 6, 8], [-1]),
        (FIVE, [8]),
        (FIVE, [8, 9]),
        (FIVE, [7, 8, 9]),
        (FIVE, [-1]),
        (FIVE, [-3, -2, -1]),
        (FIVE, [-9, -8, -1]),
        (FIVE, [-99, 9, 98, 999]),
        ([1, 2], [9]),
        ([0, 1, 2, 3], [9]),
        ([1], [-99]),
        (ELEVEN, [55, 77, 88, 99]),
        (ELEVEN, [-1]),
        ([-3, -1, 0, 2, 3], [-99, 99]),
        (list(range(4, 26)), [77, 88, 99]),
        ([19, 34, 52, 77, 99], [-9, 999]),
        ([1962, 1988, 2001], [7777, 9999]),
        ([1.25, 3.5, 4.75], [-999]),
    ],
)
def test_codes_are_found(scores, codes):
    assert likely_codes(np.array(scores + codes)) == codes


@pytest.mark.parametrize(
    "scores",
    [
        [18, 19, 20, 21, 22, 77],
        [23, 35, 41, 77, 88, 99],
        [0, 14, 29, 57, 99, 100],
        [2, 5, 99, 100],
        *([x for x in range(1, 10) if x != unused] for unused in (1, 2, 3, 4, 5, 7, 8, 9)),
        [1, 2, 3, 4, 5, 7],
        [1, 2, 3, 4, 7],
        [0, 1, 2, 3, 4, 5, 7, 8, 9, 10],
        [-1, 0, 1],
        [-1, 1],
        [-1, 0, 1, 2, 3],
        [-1, 1, 2, 3],
        [-4, -3, -2, -1, 1, 2, 3, 4],
        [-9, -4, -1, 0, 3],
        [8, 9, 10],
        [1998, 1999, 2000],
        [412, 650, 999],
        [99],
        [np.nan, np.inf],
        [],
    ],
)
def test_real_scores_are_not(scores):
    assert likely_codes(np.array(scores)) == []


@pytest.mark.parametrize(
    "name", [file.name for file in files(datasets).iterdir() if file.name.endswith(".csv")]
)
def test_our_own_data_bring_no_warning(read, name):
    assert len(read((files(datasets) / name).read_bytes())) > 2


@pytest.mark.parametrize(
    ("name", "codes", "a"),
    [
        ("codes-66-77-88-99.csv", [66, 77, 88, 99], 0.844),
        ("codes-7-8-9-on-five-points.csv", [7, 8, 9], 0.094),
        ("code-minus1-on-0-to-10.csv", [-1], 0.950),
        ("code-minus99-library.csv", [-99], 37 / 40),
    ],
)
def test_the_remedy_gives_the_right_result(read, sample, remedy, name, codes, a):
    options = remedy(read, sample(name))
    assert options == {"missing": {"score": codes}}
    groups = [read(sample(name), **options, where={"arm": arm})["score"] for arm in "ab"]
    assert ol.superiority(*groups).estimate == pytest.approx(a, abs=5e-4)


def test_the_codes_that_are_not_yet_listed_are_named_again(read, sample, remedy):
    content = sample("codes-7-8-9-on-five-points.csv")
    assert remedy(read, content, missing={"score": [8, 9]}) == {"missing": {"score": [8, 9, 7]}}
    assert remedy(read, content, missing=9) == {"missing": {"arm": [9], "score": [9, 7, 8]}}


def test_many_columns_share_one_warning_that_spares_ids_and_groups(read, remedy):
    content = "SubjectID,site,q1,q2\n1,1,1,2\n2,2,2,-99\n3,3,3,1\n99,9,9,3\n"
    assert remedy(read, content) == {"missing": {"q1": [9], "q2": [-99]}}
    wide = "\n".join(
        ",".join(row) for row in zip(*[[f"q{j}", "1", "2", "99"] for j in range(150)], strict=True)
    )
    assert remedy(read, wide, match="^.{0,300}in 150 columns.{0,60}$") == {"missing": None}


def test_each_column_may_have_its_own_codes(read, sample, remedy):
    content = sample("missing-code-hits-group.csv")
    options = remedy(read, content, missing=9, match="made missing in 'grade'")
    assert options == {"missing": {"score": [9]}}
    groups = [read(content, **options, where={"grade": grade})["score"] for grade in (8, 9, 10)]
    effect = ol.superiority_aapd(groups)
    assert (round(effect.estimate, 3), effect.n) == (0.854, 13)


@pytest.mark.parametrize(
    ("cells", "code"),
    [
        ("Agree\nDisagree\n-99", "-99"),
        ("1 - Never\n2\n3\n4 - Always\n99", "99"),
        ("1 = Low\n2 = Mid\n3 = High\n9 = Refused", "9 = Refused"),
    ],
)
def test_codes_among_labels(read, remedy, cells, code):
    assert remedy(read, f"x\n{cells}") == {"missing": {"x": [code]}}
    assert read(f"x\n{cells}", missing=code)["x"][-1] is None
