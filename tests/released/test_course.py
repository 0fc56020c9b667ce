"""A course that was set and marked with a release gets the same marks."""

import shutil
import subprocess
import sys
import tarfile
from itertools import permutations

import pytest

from classroom import masters
from classroom.__main__ import main
from classroom.course import Course
from classroom.reading.submissions import Cell
from classroom.restoring.restore import Kind, restore
from tests.released.release import RELEASES, ROOT, STORED, cut_to, read_rows

pytest.importorskip("nbgrader")

RESULTS = "course/marks/superiority"
TOTALS = ["20", "15.5", "15.5", "17.5", "", "0"]


def unpack(release, root):
    with tarfile.open(STORED / release / "course.tar.gz") as archive:
        archive.extractall(root, filter="data")
    return root / RESULTS


def sheets(results):
    marks = read_rows(results / "marks.csv")
    for row in marks:
        row["notes"] = bool(row["notes"])  # their wording is free
    return marks, read_rows(results / "by-hand.csv")


def pages(results):
    """The words of each feedback page."""
    files = sorted((results / "feedback").iterdir())
    return [file.read_text(encoding="utf-8").partition("<main>")[2].split() for file in files]


@pytest.fixture(scope="module", params=RELEASES)
def release(request):
    return request.param


@pytest.fixture(scope="module")
def released(release, tmp_path_factory):
    return unpack(release, tmp_path_factory.mktemp("released"))


@pytest.fixture(scope="module")
def marked_afresh(tmp_path_factory):
    """The one run that starts kernels. It serves every release, since their submissions agree."""
    results = unpack(RELEASES[-1], root := tmp_path_factory.mktemp("marked"))
    shutil.rmtree(results / ".cache")
    command = ["-m", "classroom", "grade", root / "submissions", "--course", root / "course"]
    run = subprocess.run([sys.executable, *command], cwd=ROOT, capture_output=True)
    assert run.returncode == 0, run.stderr
    return results


@pytest.fixture
def with_cache(release, tmp_path, marked_afresh):
    """Today's results are put beside the release's, which were for other library versions."""
    results = unpack(release, tmp_path)
    shutil.copytree(marked_afresh / ".cache", results / ".cache", dirs_exist_ok=True)
    return results


def grade(root, folder="submissions"):
    main(["grade", str(root / folder), "--course", str(root / "course")])


def assert_same(results, released):
    assert [row["total"] for row in sheets(results)[0]] == TOTALS
    for now, before in zip(sheets(results), sheets(released), strict=True):
        assert cut_to(before[0], now) == cut_to(before[0], before)
    assert pages(results) == pages(released)
    assert not list(results.glob("marks-edited*"))


def test_without_its_cache_the_marks_and_comments_are_the_same(
    release, tmp_path, marked_afresh, released
):
    results = unpack(release, tmp_path)
    shutil.rmtree(results / ".cache")
    shutil.copytree(marked_afresh / ".cache", results / ".cache")
    grade(tmp_path)
    assert_same(results, released)
    assert_same(marked_afresh, released)


@pytest.mark.parametrize("table", ["kept", "deleted"])
def test_with_its_cache_they_are_the_same(tmp_path, with_cache, released, table):
    if table == "deleted":
        (with_cache / "marks.csv").unlink()
    for _ in range(2):
        grade(tmp_path)
        assert_same(with_cache, released)


@pytest.mark.parametrize("lost", [None, "feedback"])
def test_a_late_file_joins_the_released_class(tmp_path, with_cache, released, lost):
    if lost:
        shutil.rmtree(with_cache / lost)
    (tmp_path / "late").mkdir()
    shutil.copy(tmp_path / "submissions/s01.ipynb", tmp_path / "late/s07.ipynb")
    for folder in ("late", "late", "submissions"):
        grade(tmp_path, folder)
        assert [row["total"] for row in sheets(with_cache)[0]] == [*TOTALS, "awaiting"]
        assert lost or pages(with_cache)[:6] == pages(released)


def test_renumbered_files_keep_the_released_marks(tmp_path, with_cache):
    """Three of the written answers are the same, word for word, and have different marks."""
    old = {f"s0{n}.ipynb": f"work({n}).ipynb" for n in range(1, 7)}
    for file in (file for file in with_cache.rglob("*") if file.is_file()):
        content = file.read_bytes()
        for name, numbered in old.items():
            content = content.replace(name.encode(), numbered.encode())
        file.write_bytes(content)
    for name, number in zip(old, [2, 4, 6, 1, 5, 3], strict=True):
        (tmp_path / "submissions" / name).rename(tmp_path / f"submissions/work({number}).ipynb")
    grade(tmp_path)
    marks, by_hand = sheets(with_cache)
    assert [row["total"] for row in marks] == ["17.5", "20", "0", "15.5", "", "15.5"]
    commented = {row["submission"]: row["comment"][:5] for row in by_hand if row["comment"]}
    assert commented == {
        "work(1).ipynb": "Only ",
        "work(2).ipynb": "Clear",
        "work(6).ipynb": "Give ",
    }


@pytest.mark.parametrize("name", masters.NAMES)
def test_handouts_of_either_edition_fit_the_other_editions_master(released, name):
    old = Course(released.parents[1]).master(name)
    for solved, master in permutations([old, masters.master(name, 2027)]):
        cells = [
            Cell(ours.id, ours.cell_type, (ours if masters.is_answer(ours) else given).source)
            for ours, given in zip(solved.cells, masters.student_copy(solved).cells, strict=True)
        ]
        work = restore(cells, master)
        assert [part.kind for part in work.parts if part.question == "q8"] == [Kind.ANSWER]
        assert len(work.notes) <= 3 and "deleted" not in " ".join(work.notes)
