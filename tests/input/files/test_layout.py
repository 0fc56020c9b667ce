"""The header is found, and no case is lost in silence."""

import numpy as np
import pytest
from scipy import stats

import ordlib as ol
from ordlib._faults import Fault

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize("header", [None, True])
def test_a_note_after_a_blank_row_does_not_start_the_table(read, sample, header):
    columns = read(sample("blank-row-then-note.csv"), header=header)
    assert columns["before"] == ["Poor", "Fair", "Poor", "Good", "Fair", "Poor"]
    assert columns["after"] == ["Good", "Good", "Fair", "Excellent", "Poor", "Fair"]


@pytest.mark.filterwarnings("ignore:Row 1 was taken to name the columns")
@pytest.mark.parametrize(
    "answers", [["低", "中", "高"], ["1", "2", "3", "NA"], list("abcdefghijklmnopqrstuvwxyz")]
)
def test_every_case_is_kept_or_its_row_is_named(read, answers):
    rng = np.random.default_rng(1)
    for _ in range(60):
        rows = [[*rng.choice(answers, 2), rng.choice(["", "note"])] for _ in range(8)]
        gap = rng.integers(2, 8)
        rows = [*([x, y, ""] for x, y, _ in rows[:gap]), ["", "", ""], *rows[gap:]]
        content = "\n".join(map(",".join, [["x", "y", ""], *rows]))
        try:
            assert len(read(content, header=True)["x"]) == 8
        except UserWarning as warning:
            assert "were left out" in str(warning)
        except Fault as fault:
            assert "no data below" in str(fault)


def test_a_narrower_table_above_is_not_taken_for_a_title(read, remedy):
    content = "id,x\n1,4\n2,5\n\nid,x,y\n3,1,2\n4,2,2\n"
    assert remedy(read, content, match="rows 1, 2 and 3 were left out") == {"skip": [1, 2, 3]}
    assert read(content, skip=[1, 2, 3])["x"] == [1, 2]


def test_three_header_rows(read, sample):
    content = sample("three-header-rows.csv")
    with pytest.raises(Fault, match="Rows 1, 2 and 3 could each name the columns") as caught:
        read(content)
    assert caught.value.settings[0].value == [1, 3]
    columns = read(content, skip=[1, 3])
    x, y = columns["1. I would use the system"], columns["3. The system is easy"]
    assert ol.spearman(x, y).estimate == pytest.approx(0.839, abs=5e-4)
    assert ol.spearman(x, y).estimate == pytest.approx(stats.spearmanr(x, y).statistic)


@pytest.mark.parametrize(
    ("rows", "skip"), [(",kg,kg\n", [2]), ("Grupo,1. ¿Claro?,2. ¿Útil?\n,puntos,puntos\n", [2, 3])]
)
def test_more_rows_below_a_whole_header(read, remedy, rows, skip):
    content = f"arm,x,y\n{rows}a,1,2\nb,3,4\na,2,2\n"
    assert remedy(read, content, match="header goes on") == {"skip": skip}
    assert (
        read(content, skip=skip)["x"] == read(content, where={"arm": ["a", "b"]})["x"] == [1, 3, 2]
    )


def test_a_first_case_with_words_is_not_a_header(read):
    assert read("arm,x,y\na,absent,absent\nb,3,4\na,2,2\n", missing="absent")["x"] == [None, 3, 2]


@pytest.mark.parametrize(
    "content", [",1,2\n1,5,6\n2,7,8\n3,4,1\n", ",1,1.5,2,2.5,3\n71,5,6,0,1,1\n70,7,8,1,0,2\n"]
)
def test_numbers_beside_an_empty_corner_are_names(read, content):
    assert read(content)["1"][:2] == [5, 7]
