"""Results and commands print to a pipe that cannot take all of Unicode, as on Windows."""

import inspect
import io
import os
import subprocess
import sys
from pathlib import Path
from unittest.mock import MagicMock

import pytest

import ordlib as ol

ROOT = Path(__file__).parents[1]
ENCODINGS = ["cp1252", "ascii"]
FOLDER = "Łódź"  # which neither can spell
X, Y = [1, 2, 2, 4, 5, 3, 6, 4], [2, 1, 3, 3, 2, 3, 4, 1]
# A value for each required argument of a function that returns an Effect.
ARGUMENTS = {"x": X, "y": Y, "groups": [X, Y, X[::-1]], "index": 0, "u": 20, "n1": 4, "n2": 6}
ARGUMENTS |= {"first": ol.gamma(X, Y), "second": ol.gamma(X, X[::-1])}


def effects():
    for name in ol.__all__:
        if inspect.isfunction(function := getattr(ol, name)):
            signature = inspect.signature(function, eval_str=True)
            if signature.return_annotation is ol.Effect:
                given = {key: ARGUMENTS[key] for key in signature.parameters if key in ARGUMENTS}
                yield function(**given)
                if "paired" in signature.parameters:
                    yield function(**given, paired=True)
    yield ol.tau_c(X, Y, bound="exact")
    yield ol.rank_biserial(X, Y, paired=True, zero_method="pratt")


def results():
    for effect in effects():
        yield effect
        for method in effect.methods:
            yield effect.confidence_interval(method=method, n_resamples=200, rng=1)
    yield ol.report({FOLDER: ol.z_over_root_n(X, Y)}, rng=1)
    yield ol.pair_counts(X, Y)
    yield ol.s_bounds([20, 40], [6, 12, 18, 24])
    yield ol.spearman_test([[20, 10], [10, 20]])
    yield from (ol.spearman(X, Y).test(), ol.superiority({FOLDER: X, "b": Y}))
    yield from (ol.simulation.Independent([X, Y]), ol.simulation.Paired([X, Y]))
    yield ol.simulation.n_for_superiority([1, 1], 0.7, power=0.8, n_samples=100, rng=1)
    table = [[0.3, 0.2], [0.2, 0.3]]
    yield from ol.simulation.coverage(table, 20, n_samples=5, n_resamples=50, rng=1).values()


def run(encoding, *arguments):
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    done = subprocess.run(
        [sys.executable, *arguments], cwd=ROOT, env=environment, capture_output=True
    )
    assert done.returncode == 0, done.stderr.decode(encoding)
    return done.stdout.decode(encoding)


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_every_kind_of_result_prints(encoding):
    printed = run(encoding, __file__)
    assert "paired z/sqrt(N) = " in printed
    assert ("rank eta² = " if encoding == "cp1252" else "rank eta^2 = ") in printed


@pytest.mark.filterwarnings("ignore:Do not trust")
def test_no_kind_of_result_is_left_out():
    public = (getattr(module, name) for module in (ol, ol.simulation) for name in module.__all__)
    kinds = {kind for kind in public if inspect.isclass(kind) and not issubclass(kind, Warning)}
    assert kinds <= set(map(type, results()))


def test_classroom_prints_any_path(tmp_path):
    printed = run("cp1252", "-m", "classroom", "assignments", "--course", tmp_path / FOLDER)
    assert "?ód?" in printed


@pytest.fixture(params=ENCODINGS)
def pipe(request):
    return io.TextIOWrapper(io.BytesIO(), request.param, write_through=True)


def test_the_study_command_prints_any_path(monkeypatch, pipe):
    from tools import study

    monkeypatch.setattr(study, "run_study", lambda design, **_: ol.simulation.study_results(design))
    monkeypatch.setattr(sys, "stdout", pipe)
    study.main(["anes", "--folder", FOLDER])
    assert pipe.buffer.getvalue().startswith(b"Wrote ?")


def test_the_pdf_command_prints_any_path(monkeypatch, pipe, tmp_path):
    from tools import pdf

    (tmp_path / "book").mkdir()
    (tmp_path / pdf.FIRST_PAGE).touch()
    monkeypatch.setattr(pdf, "find_chromium", lambda: "chromium")
    monkeypatch.setattr(pdf, "sync_playwright", MagicMock())
    monkeypatch.setattr(pdf, "print_book", lambda page, site: b"")
    monkeypatch.setattr(sys, "argv", ["pdf", str(tmp_path), str(tmp_path / FOLDER / "book.pdf")])
    monkeypatch.setattr(sys, "stdout", pipe)
    pdf.main()
    assert b"d?" in pipe.buffer.getvalue()


if __name__ == "__main__":
    print(*results(), sep="\n")
