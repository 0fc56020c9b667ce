"""What we rely on in nbgrader, nbclient and nbconvert, with real kernels."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path
from unittest.mock import Mock

import psutil
import pytest

from classroom.running import autograde, cache, runner
from tests.classroom import tiny
from tests.classroom.tiny import DOUBLE, added, work

ENDLESS = "while True:\n    try:\n        __import__('time').sleep(1)\n    except:\n        pass"
# The second test pays by the share of its checks that pass, in a number of numpy's.
PARTIAL = """class float64(float):
    def __repr__(self):
        return f"np.float64({float(self)})"


print("For the", end="", flush=True)
print(" marker: a total of", total)
float64(3 if total == sum(draw()) else total)"""


def test_partial_credit_noise_a_loop_and_a_crash(tmp_path, ask_alembic_once):
    teacher = tiny.Teacher(tmp_path, **{"q2-tests": PARTIAL})
    noisy = (
        "import sys\ndef double(x):\n    for _ in range(30):\n        print(x, flush=True)\n"
        "        print('a warning', file=sys.stderr, flush=True)\n    return 2 * x"
    )
    files = {
        "partial.ipynb": work(q1=noisy, q2="total = 1.5"),
        "stopped.ipynb": work(q1=f"{DOUBLE}\n{ENDLESS}", q2="total = 4"),
        "crashed.ipynb": added(work(), "q1", "import os\nos._exit(1)"),
    }
    for notebook in files.values():
        tiny.cell(notebook, "q2-tests").source = PARTIAL
    rows = teacher.grade(files, "--timeout", 2)

    marks = {name: (row["q1"], row["q2"]) for name, row in rows.items()}
    assert marks == {
        "crashed.ipynb": ("4", "3"),
        "partial.ipynb": ("4", "1.5"),
        "stopped.ipynb": ("awaiting", "awaiting"),
    }
    assert "q1: Stopped: Python crashed" in rows["crashed.ipynb"]["notes"]
    assert "ran for over 2 s" in teacher.sheet["stopped.ipynb", "q1"]["why"]
    assert "returned 4, which is no mark" in teacher.sheet["stopped.ipynb", "q2"]["why"]
    assert teacher.sheet["partial.ipynb", "q3"]["their_results"] == "a total of 1.5"


@pytest.mark.parametrize(
    ("value", "seen"),
    [("2", "2.0"), ("np.int64(0)", "0.0"), ("-1", "error"), ("nan", "error"), ("'done'", None)],
)
def test_a_tests_value_is_a_mark_an_error_or_nothing(value, seen):
    outputs = runner.credit(value, 3)
    texts = [each.get("data", {}).get("text/plain", each.output_type) for each in outputs]
    assert texts == ([seen] if seen else [])


@pytest.mark.parametrize(
    ("status", "share", "stopped_at"),
    [("running", 1, 30), ("running", 0.25, 120), ("sleeping", 0, 30), ("running", 0, 300)],
)
def test_time_spent_waiting_for_a_core_is_not_counted(monkeypatch, status, share, stopped_at):
    clock = Mock(now=0)
    kernel = Mock(status=lambda: status, cpu_times=lambda: (share * clock.now, 0))
    monkeypatch.setattr(runner, "LINUX", True)
    monkeypatch.setattr(runner, "time", Mock(monotonic=lambda: clock.now))
    monkeypatch.setattr(runner.psutil, "Process", lambda pid: kernel)
    watch = runner.Watch(0, 30)
    watch.done.wait = lambda seconds: setattr(clock, "now", clock.now + seconds)
    watch.run()
    assert (clock.now, kernel.kill.call_count) == (stopped_at, 1)


@pytest.fixture
def machine(teacher, monkeypatch):
    """While `busy`, it stops students' first answers. `runs` lists each notebook's time limit."""
    machine = Mock(busy=False, runs=[])

    def score_all(master, notebooks, timeout):
        for key, result in tiny.score_here(master, notebooks, timeout):
            if notebooks[key] is not master:
                machine.runs.append(timeout)
                if machine.busy:
                    errors = {"tau-c-q1-tests": [runner.STOPPED, "the code ran too long."]}
                    scores = result.scores | {"tau-c-q1-tests": 0}
                    result = replace(result, errors=errors, scores=scores)
            yield key, result

    monkeypatch.setattr(autograde, "score_all", score_all)
    return machine


def test_a_stopped_answer_is_tried_again_until_it_is_settled(teacher, machine):
    machine.busy = True
    assert teacher.grade({"a.ipynb": work()})["a.ipynb"]["q1"] == "awaiting"
    machine.busy = False
    assert teacher.grade()["a.ipynb"]["q1"] == "4"
    assert teacher.grade(None, "--timeout", 1)["a.ipynb"]["q1"] == "4"
    assert len(machine.runs) == 2


def test_an_endless_loop_that_has_its_mark_is_run_again_only_with_more_time(teacher, machine):
    machine.busy = True
    teacher.grade({"a.ipynb": work()})
    teacher.enter(("a.ipynb", "q1", "0", ""))
    assert teacher.grade()["a.ipynb"]["q1"] == "0"
    teacher.grade(None, "--timeout", 90)
    assert machine.runs == [30, 90]


def test_the_timeout_is_remembered_until_another_is_given(teacher, machine):
    for number, flags in enumerate([["--timeout", 90], [], ["--timeout", 30], []]):
        teacher.grade({f"s{number}.ipynb": work(q2=f"total = {number}")}, *flags)
    assert machine.runs == [90, 90, 30, 30]


def test_a_change_of_library_runs_the_notebooks_again(teacher, machine, monkeypatch, tmp_path):
    (tmp_path / "ordlib").mkdir()
    (source := tmp_path / "ordlib" / "tau.py").write_text("one")
    numpy = Mock(version="1")
    monkeypatch.setattr(cache, "environment", cache.environment.__wrapped__)
    monkeypatch.setattr(cache, "distributions", lambda: [numpy])
    monkeypatch.setattr(cache, "PROJECT", tmp_path)
    runs = []
    for change in (
        dict,
        dict,
        lambda: source.write_text("two"),
        lambda: numpy.configure_mock(version="2"),
    ):
        change()
        teacher.grade({"a.ipynb": work()})
        runs.append(len(machine.runs))
    assert runs == [1, 1, 2, 3]


def test_a_master_with_partial_credit_stops_the_marking(teacher, monkeypatch):
    def score_all(*arguments):
        for key, result in tiny.score_here(*arguments):
            yield key, replace(result, scores=result.scores | {"tau-c-q2-tests": 1})

    monkeypatch.setattr(autograde, "score_all", score_all)
    with pytest.raises(SystemExit, match="It earns 1 of 3 for q2"):
        teacher.grade({"a.ipynb": work()})


def slow_notebook(log, *_):
    """Stands in for nbclient, which has its own handler for Ctrl-C, and its kernel."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    os.kill(os.getpid(), signal.SIGINT)
    code = "import sys, time; time.sleep(20); open(sys.argv[1], 'w')"
    kernel = subprocess.Popen([sys.executable, "-c", code, f"{log}.finished"])
    with log.open("a") as file:
        print(kernel.pid, file=file)
    kernel.wait()


@pytest.mark.skipif(os.name != "posix", reason="It sends a signal.")
def test_ctrl_c_ends_the_kernel_and_starts_no_other(tmp_path, monkeypatch):
    (log := tmp_path / "kernels").touch()

    def interrupted(jobs):
        while not log.read_text() and not any(job.done() for job in jobs):
            time.sleep(0.02)
        raise KeyboardInterrupt

    monkeypatch.setattr(autograde, "cores", lambda: 1)
    monkeypatch.setattr(autograde, "_register", Mock(return_value=None))
    monkeypatch.setattr(autograde, "_score", slow_notebook)
    monkeypatch.setattr(autograde, "as_completed", interrupted)
    with pytest.raises(KeyboardInterrupt):
        list(autograde.score_all(None, dict.fromkeys("abc", log), 30))
    (pid,) = map(int, log.read_text().split())
    with suppress(psutil.NoSuchProcess):
        while psutil.Process(pid).status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.02)
    assert not (tmp_path / "kernels.finished").exists()


@pytest.mark.parametrize("package", ["nbgrader", "nbclient", "nbconvert"])
def test_the_versions_tested_here_are_those_that_teachers_install(package):
    pins = (Path(__file__).parents[2] / "requirements-instructor.txt").read_text(encoding="utf-8")
    assert f"{package}=={version(package)}" in pins.splitlines()
