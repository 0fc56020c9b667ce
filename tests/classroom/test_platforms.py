"""Exports in the layouts of Canvas, Moodle and Blackboard, there and back (see docs/marking.md)."""

import nbformat
import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from classroom.reading import platforms
from classroom.writing.grid import Grid
from tests.classroom.exports import (
    BLACKBOARD,
    CANVAS,
    EXPORT,
    NAMES,
    WHEN,
    WORKSHEET,
    fill,
    mark_class,
    missing,
    with_marks,
    zipped,
)
from tests.classroom.tiny import work


@pytest.mark.parametrize(
    ("names", "ids"),
    [
        (["student01_11_501_a.ipynb", "x/student02_LATE_12_502_3_4_a.ipynb"], ["11", "12"]),
        (["zoë_2027_501_a.ipynb", "student02_12_502_a.ipynb"], ["2027", "12"]),
        (["student01_2027_1_a.ipynb", "student02_12_502_a.ipynb"], [None, "12"]),
        (["seed_2027_501_a.ipynb", "student02_12_502_a.ipynb"], [None, "12"]),
        (["seed-2027-tau-c.ipynb", "a_2027_12_tau.ipynb", "b_1_2027_tau.ipynb"], [None] * 3),
        (["assignment-1-tau-c-seed-2027.ipynb", "Student 01_00123_work.ipynb"], [None] * 2),
        (["student01_1_2026_a.ipynb", "student02_1_2026_a.ipynb"], [None] * 2),
        (["anon_12345_501_a.ipynb", "LATE_anon_12346_502_a.ipynb"], [None] * 2),
        (
            ["A B_11_assignsubmission_file_/a_1_2_b.ipynb", "C_12_assignsubmission_file_a"],
            ["11", "12"],
        ),
        ([f"Week_1_a_one_{WHEN}_x.ipynb", f"Week_1_b_one_{WHEN}_x.ipynb"], ["a_one", "b_one"]),
        ([f"week1_1234_{WHEN}_2027_1_x.ipynb"], ["1234"]),
    ],
)
def test_ids_come_from_the_platforms_names_and_never_from_a_seed(names, ids):
    found = platforms.origins(names, 2027)
    assert [found[name].id if name in found else None for name in names] == ids


def test_receipts_and_typed_text_are_not_submissions(teacher):
    notebooks = [NAMES[platform].format(1) for platform in NAMES]
    paperwork = [
        f"Week_1_s_01_{WHEN}.txt",
        "student01_11_text.html",
        "Student 01_11_assignsubmission_onlinetext/onlinetext.html",
        "Student 02_12_assignsubmission_onlinetext_onlinetext.html",
        "onlinetext.html",
    ]
    rows = teacher.grade(dict.fromkeys(notebooks, work()) | dict.fromkeys(paperwork, "Hello"))
    assert sorted(rows) == sorted(notebooks) and rows[notebooks[0]]["student"] == "11"
    told = [line.partition(":")[0] for line in teacher.told.splitlines() if "no file" in line]
    assert told == [paperwork[3]]


@pytest.mark.parametrize(
    ("platform", "layout", "blank", "encoding", "flags"),
    [
        ("Canvas", CANVAS, "", "utf-8", ["--column", "week 1"]),
        ("Canvas", CANVAS[1:], "", "cp1252", ["--column", "71"]),
        ("Moodle", WORKSHEET, "", "utf-8", []),
        ("Moodle", EXPORT, "-", "utf-8", ["--out-of", 10]),
        ("Blackboard", BLACKBOARD, "Needs Grading", "utf-16-le", []),
        ("Blackboard", BLACKBOARD.replace("\t", ","), "", "utf-8", []),
    ],
    ids=["Canvas", "Canvas from Excel", "worksheet", "grade export", "xls", "Blackboard csv"],
)
def test_final_marks_are_filled_in_and_no_other_byte_changes(
    teacher, platform, layout, blank, encoding, flags
):
    mark_class(teacher, platform)
    filled = fill(teacher, with_marks(layout, blank, blank), *flags, encoding=encoding)
    assert filled == with_marks(layout, "9.5", "4")
    reasons = ["awaiting written marks", "no file was matched to this student"]
    assert list(missing(teacher).values()) == reasons
    assert "2 of 4 students" in teacher.told and reasons[1] in teacher.told
    teacher.grade()
    assert "gradebook-filled.xls is from an earlier run" in teacher.told


def test_marks_are_scaled_and_keep_the_files_decimal_comma(teacher):
    mark_class(teacher, "Moodle")
    layout = WORKSHEET.replace("10.00", '"15,00"')
    assert fill(teacher, with_marks(layout, "", "")) == with_marks(layout, '"14,25"', "6")
    assert "scaled from 10 to 15" in teacher.told


@pytest.mark.parametrize("held", ["EX", "3.00"])
def test_a_mark_already_in_the_gradebook_is_kept(teacher, held):
    mark_class(teacher, "Canvas")
    book = with_marks(CANVAS, "9.50", held)
    assert fill(teacher, book, "--column", "Week") == book
    assert f"already has {held}, which was kept. Our mark is 4" in missing(teacher)["02, Student"]
    assert "01, Student" not in missing(teacher)


@pytest.mark.parametrize(
    ("layout", "right", "wrong", "why"),
    [
        (EXPORT, "Student,04", "Student,02", "more than one student"),
        (WORKSHEET, '12","Student 02', '12","Somebody else', "gives its id to Somebody else"),
        (WORKSHEET, "Participant 12", "Participant 99", "not in the gradebook"),
    ],
)
def test_a_mark_is_not_given_to_a_student_who_may_be_another(teacher, layout, right, wrong, why):
    names = mark_class(teacher, "Moodle")
    layout = layout.replace(right, wrong)
    filled = fill(teacher, with_marks(layout, "", ""), "--out-of", 10)
    assert filled == with_marks(layout, "9.5", "")
    assert why in missing(teacher)[names[1]] and "Total: 4" in missing(teacher)[names[1]]


def test_the_teacher_chooses_between_attempts_and_an_attachment_is_no_attempt(teacher):
    first = mark_class(teacher, "Canvas")[1]
    second, third = "student02_12_600_a.ipynb", "student02_12_700_a.ipynb"
    book, flags = with_marks(CANVAS, "", ""), ["--column", "Week"]
    late = {second: work("Two."), "student02_12_601_notes.pdf": "%PDF"}
    assert fill(teacher, book, *flags, files=late) == with_marks(CANVAS, "9.5", "")
    assert "choose the attempt" in missing(teacher)["02, Student"]
    for choices, total in (("01", "8"), ("10", "4"), ("11", "")):
        teacher.enter((first, "attempt", choices[0], ""), (second, "attempt", choices[1], ""))
        assert fill(teacher, book, *flags) == with_marks(CANVAS, "9.5", total)
    teacher.enter((first, "attempt", "0", ""))
    assert fill(teacher, book, *flags, files={third: work("Three.")}) == with_marks(
        CANVAS, "9.5", ""
    )


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        (CANVAS, [], r"Set COLUMN(.|\n)*Quiz \(70\)\n  Week 1 \(71\)$"),
        (CANVAS, ["--column", "Week 9"], "Set COLUMN"),
        (
            with_marks(CANVAS, "", "").replace("10.00", "0.00"),
            ["--column", "Week"],
            "maximum above 0",
        ),
        (EXPORT, [], "Give its maximum"),
        (EXPORT.replace("(Real)", "(Letter)"), [], "no column for an assignment"),
        (WORKSHEET, ["--out-of", 20], "out of 10, not 20"),
        (WORKSHEET.replace("Maximum grade", "Scale"), [], "as a scale"),
        (BLACKBOARD.replace("10 Score] |91", "10 Letter] |91"), [], "as letter"),
        ("PK\x03\x04", [], "is a workbook"),
        ("name,mark\n", [], "is not a gradebook"),
        ("", [], "is not a gradebook"),
        (WORKSHEET, [], "no file belongs to anyone"),
    ],
    ids=range(12),
)
def test_a_gradebook_that_cannot_be_filled_safely_is_refused(teacher, text, flags, message):
    with pytest.raises(SystemExit, match=message):
        fill(teacher, text, *flags, files={NAMES["Canvas"].format(1): work()})
    assert not list(teacher.results.glob("gradebook*"))


def test_the_filled_copy_is_never_taken_for_the_teachers_file(teacher):
    mark_class(teacher, "Moodle")
    fill(teacher, with_marks(WORKSHEET, "", ""))
    with pytest.raises(SystemExit, match="is the filled copy"):
        teacher.grade(None, "--gradebook", teacher.results / "gradebook-filled.xls")


@given(st.text('a1,;\t"\r\n é'), st.sampled_from(["utf-8-sig", "utf-16", "cp1252"]))
def test_any_text_comes_back_byte_for_byte(text, encoding):
    assert Grid(text.encode(encoding)).to_bytes() == text.encode(encoding)


def test_moodle_gets_a_page_in_each_marked_students_folder(teacher):
    names = mark_class(teacher, "Moodle")
    assert not list(teacher.results.glob("*.zip"))
    teacher.grade()
    assert zipped(teacher, "moodle") == {
        "Student 01_11_assignsubmission_file_/feedback.html": teacher.page(names[0]),
        "Student 02_12_assignsubmission_file_/feedback.html": teacher.page(names[1]),
    }


def test_canvas_gets_a_notebook_under_each_marked_files_own_name(teacher):
    names = mark_class(teacher, "Canvas")
    teacher.grade()
    files = zipped(teacher, "canvas")
    assert list(files) == names[:2]
    nbformat.validate(notebook := nbformat.reads(files[names[0]], 4))
    shown = MarkdownIt().render(notebook.cells[0].source)
    assert "Good." in shown and "&lt;b&gt;*two*&lt;/b&gt;" in shown and "9.5" in shown
