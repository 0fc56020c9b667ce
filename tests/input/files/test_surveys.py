"""Qualtrics and SurveyMonkey exports, and the files that only resemble them."""

import csv
import io

import pytest

from ordlib._input.files import read_sheet
from ordlib._input.files.column import read_for_use

pytestmark = pytest.mark.filterwarnings("error")

NAMES = ["StartDate", "EndDate", "Status", "Q1"]
WORDING = ["Anfangsdatum", "Enddatum", "Antworttyp", "How clear,\nin all?"]
IDS = [f'{{"ImportId":"{name}","timeZone":"Z"}}' for name in NAMES]


def export(*header, statuses="000", delimiter=","):
    file = io.StringIO()
    cases = [["2024-03-01 10:00", "2024-03-01 10:05", s, i] for i, s in enumerate(statuses, 1)]
    csv.writer(file, delimiter=delimiter).writerows([*header, *cases])
    return file.getvalue()


LEGACY = ["V1", "V2", "V7", "Q1"], ["ResponseID", "ResponseSet", "Status", WORDING[-1]]
QUALTRICS = {
    "three rows": export(NAMES, WORDING, IDS),
    "UTF-16 with tabs": export(NAMES, WORDING, IDS, delimiter="\t").encode("utf-16"),
    "single quotes": export(NAMES, WORDING, ["{'ImportId': 'x'}"] * 4),
    "two rows": export(NAMES, WORDING),
    "legacy": export(*LEGACY),
    "titled": export(["Course survey"], NAMES, WORDING, IDS),
}


@pytest.mark.parametrize("content", QUALTRICS.values(), ids=QUALTRICS)
def test_qualtrics(content):
    sheet = read_sheet(content)
    assert (sheet.kind, sheet.questions["Q1"]) == ("a Qualtrics export", "How clear, in all?")
    assert read_for_use(sheet, "Q1").values.tolist() == [1, 2, 3]


@pytest.mark.parametrize("header", [None, True])
@pytest.mark.parametrize("skip", [(), 2, [2, 3]])
def test_the_options_that_qualtrics_once_needed_do_no_harm(read, sample, header, skip):
    columns = read(sample("qualtrics.csv"), header=header, skip=skip)
    assert list(columns) == ["StartDate", "Progress", "Finished", "Q1", "Q2"]
    assert columns["Q2"] == [4, 5, 3, 2, 3, 1]


def test_the_wording_can_name_the_columns(read, sample):
    columns = read(sample("qualtrics.csv"), skip=[1, 3])
    assert columns["How clear was the lesson?"] == [4, 5, 3, 2, 3, 1]


@pytest.mark.parametrize(
    ("header", "statuses", "where"),
    [
        (
            (NAMES, WORDING, IDS),
            ["Survey Preview", "IP Address", "Spam"],
            {"Status": ["IP Address"]},
        ),
        ((NAMES, WORDING, IDS), "108", {"Status": ["0"]}),
        ((NAMES,), ["Survey Preview", "Imported", "Survey Test"], {"Status": ["Imported"]}),
        (LEGACY, "102", {"V7": ["0"]}),
    ],
)
def test_previews_and_spam(read, remedy, header, statuses, where):
    content = export(*header, statuses=statuses)
    assert remedy(read, content, match="previews") == {"where": where}
    assert read(content, where=where)["Q1"] == [2]
    assert read_sheet(content).where(where).cells["Q1"] == ("2",)


def test_surveymonkey(read, sample):
    columns = read(sample("surveymonkey-response-row.csv"))
    assert columns["Which shift do you work?"] == ["Day", "Night"] * 3
    grid = read_sheet(sample("surveymonkey-grid.csv"))
    assert (grid.kind, grid.row_numbers) == ("a SurveyMonkey export", [3, 4, 5, 6])
    assert list(grid.cells)[2:] == [f"Rate the canteen - {x}" for x in ("Food", "Price", "Seating")]
    assert read_for_use(grid, "Rate the canteen - Price").values.tolist() == [
        "Poor",
        "Poor",
        "Fair",
        "Poor",
    ]


def test_surveymonkey_without_its_ids(read):
    content = "Shift?,Why?\nResponse,Open-Ended Response\nDay,Sleep\nNight,Pay\n"
    assert read(content) == {"Shift?": ["Day", "Night"], "Why?": ["Sleep", "Pay"]}


def test_surveymonkey_is_not_joined_when_the_user_says_which_row_is_which(read, sample, remedy):
    content = sample("surveymonkey-grid.csv")
    assert remedy(read, content, header=True, match="goes on in row 2") == {"skip": [2]}
    columns = read(content, skip=2)
    assert list(columns)[2:] == ["Rate the canteen", "column 4", "column 5"]
    assert columns["column 5"] == ["Fair", "Good", "Fair", "Good"]


@pytest.mark.parametrize(
    "content",
    [
        "arm,outcome\nA,Response\nB,None\n",
        "Respondent ID,score\n,4\n2,5\n",
        "StartDate,EndDate,Status\n2024-03-01,2024-03-02,1\n2024-03-02,2024-03-03,2\n",
        "StartDate,EndDate,x\nunknown,unknown,1\n2024-03-02,2024-03-03,2\n",
    ],
)
def test_look_alikes_keep_their_first_case(content):
    sheet = read_sheet(content)
    assert (sheet.kind, len(sheet.row_numbers)) == ("", 2)
