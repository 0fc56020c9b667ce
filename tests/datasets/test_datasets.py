"""The shipped data against the totals that their sources publish."""

from collections import Counter
from importlib.resources import files

import numpy as np
import pytest

from ordlib import datasets


@pytest.mark.parametrize(
    ("gender", "right", "left", "n"),
    [
        ("female", [1976, 2256, 2456, 789], [1907, 2222, 2507, 841], 7477),
        ("male", [1053, 782, 893, 514], [1052, 791, 919, 480], 3242),
    ],
)
def test_eye_grades_have_stuarts_marginals(gender, right, left, n):
    table = datasets.eye_grades(gender)
    assert table.dtype == np.int64
    assert table.sum(axis=1).tolist() == right
    assert table.sum(axis=0).tolist() == left
    assert table.sum() == n


def test_job_satisfaction_is_agrestis_table():
    table = datasets.job_satisfaction()
    assert table.dtype == np.int64
    assert table.tolist() == [[2, 4, 13, 3], [2, 6, 22, 4], [0, 1, 15, 8], [0, 3, 13, 8]]
    assert datasets.job_satisfaction("Female").sum() == 64
    assert datasets.job_satisfaction("male").sum() == 40


@pytest.mark.parametrize("loader", [datasets.eye_grades, datasets.job_satisfaction])
def test_an_unknown_gender_names_the_choices(loader):
    with pytest.raises(ValueError, match="'female' or 'male', not 'women'"):
        loader("women")


@pytest.mark.parametrize(
    ("loader", "n", "kinds"),
    [
        (datasets.anes, 944, "iiiiiiii"),
        (datasets.ces, 2231, "UfUUUU"),
        (datasets.arthritis, 84, "UUU"),
        (datasets.respiratory, 111, "iiiii"),
        (datasets.respiratory_full, 111, "iUUiiiiii"),
        (datasets.agreeableness, 2800, "fffffifi"),
        (datasets.anorexia, 72, "Uff"),
    ],
)
def test_cases_have_their_published_size_and_a_full_codebook(loader, n, kinds):
    columns = loader()
    assert {len(values) for values in columns.values()} == {n}
    assert "".join(values.dtype.kind for values in columns.values()) == kinds
    entries = [line.split(" : ")[0] for line in loader.__doc__.splitlines() if " : " in line]
    assert [name.strip() for entry in entries for name in entry.split(",")] == list(columns)


def test_the_full_respiratory_trial_merges_into_the_short_one():
    full, short = datasets.respiratory_full(), datasets.respiratory()
    merged = [full["treatment"] == "A", *(full[f"visit{i}"] // 2 + 1 for i in range(1, 5))]
    printed = [short["trt"], *(short[f"y{i}"] for i in range(1, 5))]
    assert Counter(zip(*merged, strict=True)) == Counter(zip(*printed, strict=True))


def test_arthritis_is_koch_and_edwards_table():
    trial = datasets.arthritis()
    counts = Counter(zip(trial["treatment"], trial["improved"], strict=True))
    levels = datasets.ARTHRITIS_IMPROVED
    assert [counts["Placebo", level] for level in levels] == [29, 7, 7]
    assert [counts["Treated", level] for level in levels] == [13, 7, 21]


def test_groups_have_their_published_sizes():
    assert Counter(datasets.respiratory()["trt"]) == {1: 54, 0: 57}
    assert Counter(datasets.anorexia()["treatment"]) == {"Cont": 26, "CBT": 29, "FT": 17}
    assert Counter(datasets.anes()["vote"]) == {0: 551, 1: 393}


def test_level_orders_cover_the_labels():
    survey = datasets.ces()
    assert sorted(set(survey["importance"])) == sorted(datasets.CES_IMPORTANCE)
    assert sorted(set(survey["education"])) == sorted(datasets.CES_EDUCATION)


def test_changing_a_result_leaves_the_data_alone():
    datasets.anes()["age"][:] = 0
    assert datasets.anes()["age"].min() == 19


def test_every_file_is_credited():
    folder = files(datasets)
    names = [path.name for path in folder.iterdir() if path.name.endswith(".csv")]
    credits = (folder / "CREDITS.md").read_text(encoding="utf-8")
    assert len(names) == 9
    assert [name for name in names if f"`{name}`" not in credits] == []
