"""A study that a release left unfinished resumes, and result files keep their columns."""

import shutil

import pytest

from ordlib.simulation import _study, run_study
from ordlib.simulation._designs import DESIGNS
from tests.released.release import ROOT, STORED, STUDIES, cut_to, read_rows

RELEASED = read_rows(STORED / "a94dc50/anes-first-four.csv")


@pytest.fixture
def folder(tmp_path):
    """Holds the second, third and fourth of the 32 conditions of the design `anes`."""
    shutil.copytree(STORED / "a94dc50/anes-partial", tmp_path / "anes.partial")
    return tmp_path


def test_only_unfinished_conditions_go_to_the_workers(folder):
    reports, waiting = [], []

    def workers(function, conditions):
        waiting.extend(conditions)
        raise InterruptedError

    with pytest.raises(InterruptedError):
        run_study("anes", folder=folder, workers=workers, progress=lambda *n: reports.append(n))
    assert reports == [(3, 32)]
    assert len(waiting) == 29


def test_kept_and_new_conditions_give_the_released_rows(folder, monkeypatch):
    four, simulated, measure = list(DESIGNS["anes"]())[:4], [], _study.measure
    monkeypatch.setitem(DESIGNS, "anes", lambda: four)
    monkeypatch.setattr(_study, "measure", lambda cell: simulated.append(cell) or measure(cell))
    run_study("anes", folder=folder)
    assert simulated == four[:1]
    assert cut_to(RELEASED[0], read_rows(folder / "anes.csv")) == cut_to(RELEASED[0], RELEASED)


@pytest.mark.parametrize("design", STUDIES)
def test_the_shipped_results_keep_their_columns(design):
    row = read_rows(ROOT / f"ordlib/simulation/results/{design}.csv")[0]
    assert [column for column in row if column in RELEASED[0]] == list(RELEASED[0])
