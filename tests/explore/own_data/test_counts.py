"""Tables of counts as people paste them."""

import numpy as np
import pytest

import ordlib as ol
from ordlib.explore.own_data._counts import read_counts

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("text", "has_rows", "has_columns"),
    [
        ("29\t1520\n13\t0", False, False),
        ("29,1520\n13,0\n", False, False),
        (" 29  1,520\n 13      0 \n", False, False),
        ("29.0\t1520.00\n13.0\t0.0", False, False),
        ("No\tYes\n29\t1520\n13\t0", False, True),
        ("A\t29\t1520\nB\t13\t0", True, False),
        ("\tNo\tYes\nA\t29\t1,520\nB\t13\t0", True, True),
        ("No\tYes\nA\t29\t1520\nB\t13\t0", True, True),
        ("Trial\n\ngroup;No;Yes\nA;29;1.520\nB;13;0", True, True),
        ("\tNo\tYes\tTotal\nA\t29\t1520\t1549\nB\t13\t0\t13\nTotal\t42\t1520\t1562", True, True),
    ],
)
def test_a_pasted_table_of_counts(text, has_rows, has_columns):
    table, rows, columns = read_counts(text)
    assert table.dtype == np.int64
    assert table.tolist() == [[29, 1520], [13, 0]]
    assert rows == (["A", "B"] if has_rows else ["1", "2"])
    assert columns == (["No", "Yes"] if has_columns else ["1", "2"])


def test_an_empty_corner_marks_numbers_as_labels():
    table, rows, columns = read_counts(b",1,2\n0,5,6\n1,7,3000000000\n")
    assert (table.tolist(), rows, columns) == ([[5, 6], [7, 3 * 10**9]], ["0", "1"], ["1", "2"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1\t2\t3\n4\t5\t9\n5\t7\t12", "holds totals"),
        ("grade\t1\t2\nA\t5\t6\nB\t7\t8", "first row was read as counts"),
        ("grade\tNo\tYes\n1\t5\t6\n2\t7\t8", "first column was read as counts"),
    ],
)
def test_counts_that_may_be_labels_or_totals(text, message):
    with pytest.warns(UserWarning, match=message):
        read_counts(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "two rows and two columns"),
        ("1\n2\n3", "two rows and two columns"),
        ("1\t2\n3\t-4", "Row 2 has '-4'"),
        ("1\t2.5\n3\t4", "Row 1 has '2.5'"),
        ("1\tx\n3\t4\n5\t6", "Row 1 has 'x'"),
        ("1\t2\n3\t", "Row 2 has an empty cell"),
        ("1.000\t2.000\n3.000\t4.000", "decimal or thousands"),
    ],
)
def test_bad_counts(text, message):
    with pytest.raises(ValueError, match=message):
        read_counts(text)


RIGHT = [[8, 5, 2], [3, 5, 7]]
BODY = "Control\t8\t5\t2\t15\nTreated\t3\t5\t7\t15\n"


@pytest.mark.parametrize("name", ["pivot.tsv", "pivot-no-title.tsv"])
def test_pivot_tables(sample, name):
    counts = read_counts(sample(name))
    assert (counts.rows, counts.columns) == (["Control", "Treated"], ["1", "2", "3"])
    assert round(ol.tau_c(counts.table).estimate, 3) == 0.444


@pytest.mark.parametrize(
    "text",
    [
        f"week\t6\n\nCount of id\tColumn Labels\nRow Labels\t1\t2\t3\tGrand Total\n{BODY}",
        "Count of id\trating\narm\t1\t2\t3\n0\t8\t5\t2\n1\t3\t5\t7\n",
        f"arm\t1\t2\t3\tAll\n{BODY}All\t11\t10\t9\t30\n",
        f"1\t2\t3\tTotal\n{BODY}",
        "arm\tLow\tMid\tHigh\n0\t8\t5\t2\n1\t3\t5\t7\nTotal\t11\t10\t9\n",
        "\tLow\tMid\tHigh\nTotal\t11\t10\t9\na\t8\t5\t2\nb\t3\t5\t7\n",
    ],
)
def test_other_layouts_with_totals(text):
    assert read_counts(text).table.tolist() == RIGHT


def test_a_blank_is_zero_only_where_the_totals_agree(sample):
    text = sample("pivot-blank-zero.tsv").decode()
    assert read_counts(text).table.tolist() == [[8, 5, 0], [3, 5, 7]]
    with pytest.raises(ValueError, match="Row 3 has an empty cell"):
        read_counts(sample("pivot.tsv").replace(b"5\t2\t15", b"5\t\t15"))


@pytest.mark.parametrize(
    ("text", "leave"),
    [
        ("\t-99\t1\t2\t3\n1\t0\t8\t5\t2\n2\t9\t3\t5\t7", {"leave_columns": ["-99"]}),
        ("8\t5\t2\n3\t5\t7\n11\t10\t9", {"leave_rows": ["3"]}),
        ("8\t5\t2\t15\n3\t5\t7\t15", {"leave_columns": ["4"]}),
        (f"Anzahl\tSpalten\nZeilen\t1\t2\t3\tGesamt\n{BODY}", {"leave_columns": ["Gesamt"]}),
        ("\t1\t2\t3\na\t8\t5\t2\nb\t3\t5\t7\n(blank)\t1\t0\t0", {"leave_rows": ["(blank)"]}),
        ("\t1\t2\t3\na\t8\t5\t2\nb\t3\t5\t7\nTotal\t11\t10\t8", {"leave_rows": ["Total"]}),
    ],
)
def test_a_line_that_is_no_level_can_be_left_out(remedy, text, leave):
    assert remedy(read_counts, text) == leave
    assert read_counts(text, **leave).table.tolist() == RIGHT


def test_leaving_out_by_label(sample):
    content = sample("table-dont-know.tsv")
    counts = read_counts(content, leave_columns=["don't know"])
    assert (counts.table.tolist(), counts.columns) == (RIGHT, ["Low", "Mid", "High"])
    assert read_counts(content).columns == ["Low", "Mid", "High", "Don't know"]
    with pytest.raises(ValueError, match=r"no row 'Placebo' .* 'Control' and 'Treated'"):
        read_counts(content, leave_rows=["Placebo"])
    with pytest.raises(ValueError, match="two rows and two columns"):
        read_counts(content, leave_rows=["Control"])
