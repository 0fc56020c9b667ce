"""Totals and averages are not counted as cases."""

import numpy as np
import pytest

import ordlib as ol
from ordlib._faults import Fault, Setting

pytestmark = pytest.mark.filterwarnings("error")

CASES = "id,before,after\n1,2,4\n2,3,3\n3,1,3\n4,4,3\n5,2,2\n6,3,2\n"


@pytest.mark.parametrize(
    ("rows", "skip"),
    [
        ("Mean,2.5,2.83\nMedian,2.5,3\nMode,2,3\n", [8, 9, 10]),
        ("Median:,2.5,3\n", 8),
        (",,\ncount,6,6\nmean,2.5,2.83\nStd. Dev.,1.05,0.75\n", [9, 10, 11]),
    ],
)
def test_labelled_summaries_are_refused(read, rows, skip):
    with pytest.raises(Fault, match="looks like a summary") as caught:
        read(CASES + rows)
    assert caught.value.settings == [Setting("skip", skip)]
    assert read(CASES + rows, skip=skip) == read(CASES)


@pytest.mark.parametrize(
    ("rows", "skip"),
    [
        (",2.5,2.83\n", [8]),
        (",15,17\n", [8]),
        (",,\n,1.05,0.75\n", [9]),
        (",2.5,2.8\n,1.05,0.75\n", [8, 9]),
        ("Mittelwert,2.5,2.833\n", [8]),
        ("Class mean,2.5,2.83\n", [8]),
    ],
)
def test_other_summaries_bring_a_warning(read, remedy, rows, skip):
    assert remedy(read, CASES + rows, columns="after") == {"skip": skip}
    assert read(CASES + rows, skip=skip) == read(CASES)


def test_subtotals(read, remedy):
    content = "arm,score\na,1\na,3\na Total,4\nb,2\nb,5\nb Total,7\nc,1\nc,2\n"
    assert remedy(read, content) == {"skip": [4, 7]}
    assert read(content, where={"arm": ["a", "b"]})["score"] == [1, 3, 2, 5]


def test_the_samples(read, sample, remedy):
    content = sample("summary-row-unlabelled.csv")
    columns = read(content, **remedy(read, content))
    assert read(sample("summary-rows-mean-median-mode.csv"), skip=[8, 9, 10]) == columns
    effect = ol.superiority(columns["after"], columns["before"], paired=True)
    assert (effect.estimate, effect.n) == (0.5, 6)


@pytest.mark.parametrize("n", [4, 6, 10, 30])
def test_clean_cases_are_not_taken_for_summaries(read, n):
    rng = np.random.default_rng(n)
    for _ in range(50):
        rows = [f"{rng.choice(['a', 'b'])}\t{x}\t{y}" for x, y in rng.integers(1, 6, (n, 2))]
        assert len(read("\n".join(["arm\tx\ty", *rows]))["x"]) == n


@pytest.mark.parametrize("name", ["last-row-means.csv", "last-row-medians.csv"])
def test_a_last_row_with_no_name(read, sample, remedy, name):
    assert remedy(read, sample(name)) == {"skip": [10]}
    columns = read(sample(name), skip=10)
    effect = ol.spearman(columns["q1"], columns["q2"])
    assert (round(effect.estimate, 3), effect.n) == (0.673, 7)


def test_the_columns_that_it_lacks_may_come_last(read, sample, remedy):
    rows = sample("last-row-means.csv").decode().splitlines()
    mirrored = "\n".join(",".join(reversed(row.split(","))) for row in rows)
    assert remedy(read, mirrored) == {"skip": [10]}


@pytest.mark.parametrize("summary", [np.mean, np.median, np.sum, np.std])
@pytest.mark.parametrize("label", ["", "中位数"])
def test_summaries_need_no_english(read, summary, label):
    rng = np.random.default_rng(2)
    for n in range(5, 25):
        scores = rng.integers(1, 6, (n, 3))
        rows = [f"2024-01-{i + 1:02},{x},{y},{z}" for i, (x, y, z) in enumerate(scores)]
        last = ",".join([label, *(f"{x:.3g}" for x in summary(scores, axis=0))])
        with pytest.raises(UserWarning, match=f"totals or averages in row {n + 2}\\."):
            read("\n".join(["day,x,y,z", *rows, last]))


def test_groups_of_unequal_size_side_by_side_are_cases(read):
    content = "a,b,c\n1,2,3\n2,3,3\n2,3,5\n4,4,2\n1,1,4\n,3,3\n"
    assert read(content)["b"] == [2, 3, 3, 4, 1, 3]
