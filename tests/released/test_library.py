"""Code written against a released library still runs, and prints the same."""

import inspect
import subprocess
import sys
from importlib import import_module
from inspect import Parameter

import pytest

from ordlib import datasets
from ordlib.explore.own_data import analyse
from tests.released.release import RELEASES, ROOT, STORED, load

NAMES = {release: load(release, "surface.json")["library"] for release in RELEASES}
for module, constants in load("a94dc50", "constants.json").items():
    NAMES["a94dc50"] |= {f"{module}:{name}": [] for name in constants}
MODULES = sorted({(release, key.partition(":")[0]) for release in NAMES for key in NAMES[release]})
# The kinds of argument that surface.json has no mark for.
KINDS = {
    "ordlib.explore:Explorer.run": {"settings": Parameter.VAR_KEYWORD},
    "ordlib.explore:Explorer.link": {"settings": Parameter.VAR_KEYWORD},
    "ordlib.explore:explorer": {
        "title": Parameter.POSITIONAL_ONLY,
        "controls": Parameter.VAR_KEYWORD,
    },
    "ordlib.explore.tau_c_figures:tables": {"options": Parameter.VAR_KEYWORD},
    "ordlib.explore.study_figures:biases": {"studies": Parameter.VAR_POSITIONAL},
}
GATHERING = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)


def faults(key, released):
    """The ways in which a released use of this name now fails."""
    module, _, path = key.partition(":")
    owner, (*parents, name) = import_module(module), path.split(".")
    for parent in parents:
        owner = getattr(owner, parent, None)
    if not hasattr(owner, name):
        return [] if name in getattr(owner, "__dataclass_fields__", ()) else ["it is gone"]
    value = getattr(owner, name)
    if not (released or inspect.isfunction(value)):
        return []
    return list(argument_faults(value, released, KINDS.get(key, {})))


def argument_faults(function, released, kinds):
    now = inspect.signature(function).parameters
    for place, written in enumerate(released):
        name = written.strip("*=")
        if name not in now:
            yield f"{name} is gone"
            continue
        kind = now[name].kind
        if written.endswith("=") and now[name].default is Parameter.empty:
            yield f"{name} has lost its default"
        if kinds.get(name) in GATHERING:
            if kind != kinds[name]:
                yield f"{name} no longer gathers arguments"
            continue
        by_name = kind in (Parameter.POSITIONAL_OR_KEYWORD, Parameter.KEYWORD_ONLY)
        by_place = kind in (Parameter.POSITIONAL_OR_KEYWORD, Parameter.POSITIONAL_ONLY)
        if not by_name and kinds.get(name) != Parameter.POSITIONAL_ONLY:
            yield f"{name} cannot be given by name"
        if not written.startswith("*") and not (by_place and list(now).index(name) == place):
            yield f"{name} has lost its place"
    for name in now.keys() - {written.strip("*=") for written in released}:
        if now[name].default is Parameter.empty and now[name].kind not in GATHERING:
            yield f"{name} is new and has no default"


@pytest.mark.parametrize(("release", "module"), MODULES)
def test_every_name_is_there_and_takes_its_arguments(release, module):
    names = NAMES[release]
    found = {key: faults(key, names[key]) for key in names if key.startswith(f"{module}:")}
    assert {key: wrong for key, wrong in found.items() if wrong} == {}


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        (lambda x, y=0, *, rng=0: 0, []),
        (lambda x, y=0, z=0, rng=0, **more: 0, []),
        (lambda x, y=0, *, seed=0: 0, ["rng is gone"]),
        (lambda x, y, *, rng=0: 0, ["y has lost its default"]),
        (lambda x, z=0, y=0, *, rng=0: 0, ["y has lost its place"]),
        (lambda x, *, y=0, rng=0: 0, ["y has lost its place"]),
        (lambda x, /, y=0, *, rng=0: 0, ["x cannot be given by name"]),
        (lambda x, y=0, *, rng=0, z: 0, ["z is new and has no default"]),
    ],
)
def test_the_check_tells_an_addition_from_a_break(function, expected):
    assert list(argument_faults(function, ["x", "y=", "*rng="], {})) == expected


def test_the_data_sets_keep_their_levels():
    levels = load("5753171", "levels.json")
    assert {name: list(getattr(datasets, name)) for name in levels} == levels


@pytest.mark.parametrize("release", RELEASES)
def test_analyse_takes_its_arguments(release):
    arguments, site = load(release, "analyse.json"), load(release, "surface.json")["site"]
    assert set(arguments) == set(site["book/appendix/your-own-data.html"]["analyse"])
    assert "A = 0.722" in analyse.run(**arguments).sentence


@pytest.mark.parametrize("release", RELEASES)
def test_the_program_prints_the_same_with_no_warning(release):
    program = (STORED / release / "program.py.txt").read_text(encoding="utf-8")
    command = [sys.executable, "-X", "utf8", "-c", program]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8")
    assert (run.returncode, run.stderr) == (0, "")
    assert run.stdout == (STORED / release / "program.txt").read_text(encoding="utf-8")
