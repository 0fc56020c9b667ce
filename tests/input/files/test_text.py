"""Files as people save them give the clean file's columns, or a message with the remedy."""

import ast
import csv
import gzip
import io
import re
from importlib.resources import files
from inspect import signature

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ordlib import datasets
from ordlib._input.files import read_columns, read_sheet
from ordlib._input.files.column import read_for_use
from ordlib._input.files.text import MAX_BYTES

pytestmark = pytest.mark.filterwarnings("error")

CLEAN = "group,pain,dose\nCafé,None,1.5\nCafé,Mild,20\nHome,Mild,-0.25\nHome,None,3\n"
EXPECTED = {
    "group": ["Café", "Café", "Home", "Home"],
    "pain": ["None", "Mild", "Mild", "None"],
    "dose": [1.5, 20, -0.25, 3],
}
SEMICOLONS = CLEAN.replace(",", ";")


def numbered(text, corner, first):
    header, *lines = text.splitlines()
    return "\n".join([corner + header] + [f'"{i}",{s}' for i, s in enumerate(lines, first)])


SAME = {
    "clean": CLEAN,
    "semicolons": SEMICOLONS,
    "tabs": CLEAN.replace(",", "\t"),
    "sep line": "sep=|\n" + CLEAN.replace(",", "|"),
    "sep line after a BOM": ("sep=;\r\n" + SEMICOLONS).encode("utf-8-sig"),
    "decimal commas": SEMICOLONS.replace(".", ","),
    "quoted decimal commas": re.sub(r"(-?\d)\.(\d+)", r'"\1,\2"', CLEAN),
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le")},
    "utf-32": CLEAN.encode("utf-32"),
    **{f"line ends {end!r}": CLEAN.replace("\n", end) for end in ("\r", "\r\n", "\r\r\n")},
    "no last line end": CLEAN.strip(),
    "title": "Pain study\n" + CLEAN,
    "padded title": "Pain study,,\n,,\n" + CLEAN,
    "title with a comma": "Pain study, 2020\n" + SEMICOLONS.replace(".", ","),
    "export notes": "Exported,3 May\nRows,4\n\n" + CLEAN,
    "blank rows": "\n" + CLEAN.replace("\n", "\n  \n,,\n"),
    "empty columns": "," + CLEAN.replace("\n", ",,\n,"),
    "spaces": CLEAN.replace(",", " ,\u00a0"),
    "spaced quotes": re.sub(r"([^,\n]+)", r' "\1" ', CLEAN),
    "case": CLEAN.replace("Home,Mild", "Home,MILD"),
    "split accent": CLEAN.replace("é", "e\u0301", 1),
    "typography": CLEAN.replace("-", "−").replace("1.5", "１．５").replace("20", "2E+01"),
    "R row numbers": numbered(CLEAN, '"",', 1),
    "pandas index": numbered(CLEAN, ",", 0),
    "code fence": f"```csv\n{CLEAN}```\n",
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_the_same_as_a_clean_file(read, content):
    assert read(content) == EXPECTED


@pytest.mark.parametrize(
    ("name", "loader"),
    [
        ("anes-1996", datasets.anes),
        ("ces-2011", datasets.ces),
        ("arthritis", datasets.arthritis),
        ("anorexia", datasets.anorexia),
    ],
)
def test_real_data_saved_by_a_european_excel(read, name, loader):
    text = (files(datasets) / f"{name}.csv").read_text(encoding="utf-8")
    saved = text.replace(",", ";").replace(".", ",").replace("\n", "\r\n").encode("utf-8-sig")
    assert read(saved) == {column: values.tolist() for column, values in loader().items()}


@pytest.mark.parametrize("mark", ["", " ", "NA", "n/a", "NaN", ".", "#NULL!", "#N/A", "#DIV/0!"])
def test_missing_values(mark):
    sheet = read_sheet(f"id,score,pain\n1,{mark},{mark}\n2,3,None\n")
    np.testing.assert_array_equal(
        read_for_use(sheet, "score").values, np.array([np.nan, 3.0]), strict=True
    )
    assert read_for_use(sheet, "pain").values.dtype == object
    assert read_for_use(sheet, "pain").values.tolist() == [None, "None"]


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("x\n1,5\n2\n", {}, {"x": [1.5, 2]}),
        ("x\n1,5\n2,5\n", {}, {"x": [1.5, 2.5]}),
        ("Title\n\nx\n1\n2\n", {}, {"x": [1, 2]}),
        ("x\nYes, often\nNo, never\nYes\n", {}, {"x": ["Yes, often", "No, never", "Yes"]}),
        ('"","x"\n"1",7\n"2",5\n', {}, {"x": [7, 5]}),
        (",x\nAnn,7\nBo,5\n", {}, {"column 1": ["Ann", "Bo"], "x": [7, 5]}),
        ("x,,x,x (2)\n1,2,3,4\n", {}, {"x": [1], "column 2": [2], "x (3)": [3], "x (2)": [4]}),
        ("id,1,2\n7,1,2\n", {}, {"id": [7], "1": [1], "2": [2]}),
        ("x,y\n1,\n,2\n3,\n", {}, {"x": [1, None, 3], "y": [None, 2, None]}),
        ("x,y\n1,a;b\n2,c;d\n", {}, {"x": [1, 2], "y": ["a;b", "c;d"]}),
        ('x,y\n1,"a, ""b""\nc"\n', {}, {"x": [1], "y": ['a, "b" c']}),
        ("x,y\n1,=1+1\n2,<b>\n", {}, {"x": [1, 2], "y": ["=1+1", "<b>"]}),
        ("x\nlow\nLow\nLow\n", {}, {"x": ["Low"] * 3}),
        ("x,y\n1.234,2\n", {}, {"x": [1.234], "y": [2]}),
        ("x;y\n1.234;2,5\n", {}, {"x": [1234], "y": [2.5]}),
        ('x,y\n"1,234",2.5\n', {}, {"x": [1234], "y": [2.5]}),
        ("x;y\n1 234,5;1.234.567\n", {}, {"x": [1234.5], "y": [1234567]}),
        ("x\n-99.0\nRefused\n1\n", {"missing": [-99, "refused"]}, {"x": [None, None, 1]}),
        ("x\nNA\nAa\nAA\n", {"text": "x"}, {"x": ["NA", "Aa", "AA"]}),
        ("x\nNone\nMild\n", {"missing": None}, {"x": ["None", "Mild"]}),
        ("x;y\n9,90;,\n9;2,5\n", {"missing": "9,9"}, {"x": [None, 9], "y": [None, 2.5]}),
        ("x,y\nA,1\nSD,2\n", {"columns": iter(["x"])}, {"x": ["A", "SD"]}),
        ("x y\n1 2\n", {"delimiter": " "}, {"x": [1], "y": [2]}),
        ("a,b\nc,d\n", {"header": False}, {"column 1": ["a", "c"], "column 2": ["b", "d"]}),
        ("2019,2020\n1,2\n", {"header": True, "delimiter": ","}, {"2019": [1], "2020": [2]}),
    ],
)
def test_small_files(read, content, options, expected):
    assert read(content, **options) == expected


@pytest.mark.parametrize(
    ("content", "message", "remedy", "x"),
    [
        (
            "x\nнет\nсогласен\n".encode("cp1251"),
            "Line 2",
            {"encoding": "cp1251"},
            ["нет", "согласен"],
        ),
        ("x\n同意\n".encode("gbk"), "Line 2", {"encoding": "gbk"}, ["同意"]),
        ("x;y\n1,234;5\n", "row 2 .* '1,234'", {"decimal": ","}, [1.234]),
        ("x;y\n1.234;5\n", "row 2 .* '1.234'", {"decimal": ","}, [1234]),
        ("x;a,b\n1;2,5\n", "commas and semicolons", {"delimiter": ";"}, [1]),
        ("T\n\nx,y\n1,1\nNone,2\n3,3\n", "row 5 of column 'x'", {"missing": "None"}, [1, None, 3]),
        ("x\n1\n2\n3+\n", "row 4 .* '3[+]'", {"text": "x"}, ["1", "2", "3+"]),
        ("x,y\nA,1\nB,2\nTotal,3\n", "Row 4 .* 'Total'", {"skip": 4}, ["A", "B"]),
        ("x,y\nA,1\n,\nMean,1\nSD,0\n", "Row 4 .* 'Mean'", {"skip": [4, 5]}, ["A"]),
        ("x,y\n1,2\n3,4,5\n", "Row 3 has 3 cells", {"skip": [3]}, [1]),
        ("Before,,After\nx,y,z\na,b,c\n", "Rows 1 and 2 could each", {"skip": 1}, ["a"]),
    ],
)
def test_an_error_names_a_remedy_that_works(read, content, message, remedy, x):
    (option,) = remedy
    with pytest.raises(ValueError, match=f"{message}.*{option}="):
        read(content, columns="x")
    assert read(content, **remedy)["x"] == x


@pytest.mark.parametrize(
    ("content", "message", "expected"),
    [
        (CLEAN.encode("cp1252"), "Western European.*encoding=", EXPECTED),
        (numbered(CLEAN, "", 1), "row names", EXPECTED),
        ("1\t2\n3\t4\n", "looks like data", {"column 1": [1, 3], "column 2": [2, 4]}),
        ("a\nb\na\n", "looks like data", {"column 1": ["a", "b", "a"]}),
        ("x,y\n1\n2,3\n", "Row 2 has fewer", {"x": [1, 2], "y": [None, 3]}),
        ("x\n1.234\n", "decimal=", {"x": [1.234]}),
        ("x\nYes\nYes.\n", "two labels", {"x": ["Yes", "Yes."]}),
        ("Title\n\nx\nYes\n", r"skip=\[1, 2\]", {"Title": ["x", "Yes"]}),
    ],
)
def test_a_likely_guess_comes_with_a_warning(read, content, message, expected):
    with pytest.warns(UserWarning, match=message):
        assert read(content) == expected


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (b"PK\x03\x04\x14\x00", {}, "workbook.*save the data as CSV"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", {}, r"\.xls.*save the data as CSV"),
        (b"$FL2@(#) IBM SPSS", {}, "SPSS file.*save the data as CSV"),
        (gzip.compress(b"x\n1\n", mtime=0), {}, "compressed"),
        (bytes(range(256)), {}, "binary"),
        (CLEAN.encode() + b"Caf\xe9,None,1\n", {}, "Line 6 is not UTF-8"),
        ("", {}, "no data"),
        ("x,y\n", {}, "no data below"),
        ('x,y\n1,2\n3,"a\n4,b\n', {}, "Row 3 .* quotation mark"),
        ('x,y\n1,"a\n2,b\n3,"c\n', {}, "Row 2 .* quotation mark"),
        ("x;y\n1,5;1\n2,5;1\n3.5;1\n", {"columns": "x"}, "row 4 .* '3.5'"),
        ("1,5\n2,5\n", {}, "one number or two"),
        (CLEAN, {"encoding": "klingon"}, "encoding 'klingon' is unknown"),
        (CLEAN, {"delimiter": "tab"}, "one character"),
        (CLEAN, {"decimal": ";"}, "decimal must be"),
        (CLEAN, {"text": "Dose"}, "the columns are"),
        (CLEAN, {"missing": {"dose": {"a": 1}}}, "must be a list of marks"),
        (CLEAN, {"columns": 1}, "columns names 1"),
        (CLEAN, {"header": 0}, "True or False"),
        (CLEAN, {"skip": 0}, "counted from 1"),
    ],
)
def test_refusals(read, content, options, message):
    with pytest.raises(ValueError, match=message):
        read(content, **options)


def test_size_limits(tmp_path):
    path = tmp_path / "huge.csv"
    with path.open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(ValueError, match="limit of 100 MB"):
        read_columns(path)
    with pytest.raises(ValueError, match="limit of 2,000,000 rows"):
        read_sheet("1\n" * 2_000_001)
    with pytest.raises(ValueError, match="limit of 50,000,000 cells"):
        read_sheet("x\t" * 10_000 + "\n" + "1\t2\n" * 6_000)


def test_only_the_columns_named_are_read(read):
    content = "x,y,z\n1,2,3\n4,oops,6\n7,8,9\n"
    assert read(content, columns=["z", "x"]) == {"z": [3, 6, 9], "x": [1, 4, 7]}
    assert read(content, columns="x") == {"x": [1, 4, 7]}
    with pytest.raises(ValueError, match="columns names 'w', but the columns are"):
        read(content, columns=["x", "w"])


@settings(derandomize=True, deadline=None)
@given(
    st.lists(st.tuples(st.text('ab,;"', min_size=1), st.floats(-1e9, 1e9)), min_size=1),
    st.sampled_from(",;\t"),
)
def test_what_the_csv_module_writes_comes_back(cases, delimiter):
    file = io.StringIO()
    csv.writer(file, delimiter=delimiter).writerows([("label", "score"), *cases])
    sheet = read_sheet(file.getvalue(), decimal=".")
    columns = read_for_use(sheet, "label").values, read_for_use(sheet, "score").values
    assert list(zip(*columns, strict=True)) == cases


def test_a_name_that_is_also_a_value(read, sample, remedy):
    content = sample("name-equals-a-value.csv")
    with pytest.warns(UserWarning, match="'Treatment' is a value too"):
        columns = read(content)
    assert columns == read(content, header=True)
    assert {name: len(values) for name, values in columns.items()} == {"Treatment": 6, "Relief": 6}
    assert remedy(read, content.partition(b"\n")[2], match="read as data") == {"header": True}


@pytest.mark.parametrize(
    "end", ["1 - Not at all", "1=Never", "1 (low)", "1. Poor", "1 Not at all", "Never (1)", "Low1"]
)
def test_numbers_with_a_named_end_are_labels(read, end):
    assert read(f"x\n{end}\n2\n3\n4\n") == {"x": [end, "2", "3", "4"]}


@pytest.mark.parametrize("cell", ["3 hours", "about 4", "2-3", "1e", "4-Mar"])
def test_other_words_among_numbers_are_refused(read, cell):
    with pytest.raises(ValueError, match=f"row 2 .* '{cell}'"):
        read(f"x\n{cell}\n2\n3\n4\n")


@pytest.mark.parametrize(
    ("text", "comments"),
    [
        ('x\ty\n1\t"Quick" it is not\n2\tok\n', ['"Quick" it is not', "ok"]),
        ('x,y\n1,"Quick" it is not\n2,"a, b"\n', ['"Quick" it is not', "a, b"]),
        ('x\ty\n1\t"never closed\n2\t"one\ntwo"\n', ['"never closed', "one two"]),
        ('x\ty\n1\t"opens\n2\tcloses at 5"\n', ['"opens', 'closes at 5"']),
    ],
)
def test_a_stray_quotation_mark_stays_in_its_cell(read, text, comments):
    assert read(text) == {"x": [1, 2], "y": comments}


def test_no_message_words_an_option_itself():
    """The form words each remedy as its own control, so keywords stand only in a `Setting`."""
    for file in files("ordlib._input.files").iterdir():
        nodes = ast.walk(ast.parse(file.read_text("utf-8"))) if file.name.endswith(".py") else ()
        texts = [n.value for n in nodes if isinstance(n, ast.Constant) and isinstance(n.value, str)]
        keyword = rf"\b({'|'.join(signature(read_columns).parameters)}|leave_\w+)="
        assert [text for text in texts if re.search(keyword, text)] == []
