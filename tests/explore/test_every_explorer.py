import re
import traceback
import warnings
from dataclasses import replace
from pathlib import Path

import pytest

import ordlib
from ordlib._engine.progress import finish
from ordlib.explore import View
from ordlib.explore._framework import look
from ordlib.explore._framework.running import respond, texts_of
from tests.explore.catalogue import QUICK, all_explorers, extremes

EXPLORERS = all_explorers()
CONTROLS = [(key, name) for key, explorer in EXPLORERS.items() for name in explorer.controls]


def strictly(explorer):
    """The same explorer, but failing where a reader would be shown one of numpy's complaints."""

    def function(**values):
        try:
            warnings.simplefilter("error", RuntimeWarning)
            result = explorer.function(**values)
            return result if isinstance(result, View) else (yield from result)
        except ValueError as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            ours = Path(frame.filename).is_relative_to(Path(ordlib.__file__).parent)
            assert ours and frame.line.startswith("raise"), f"not an explanation: {error}"
            raise

    return replace(explorer, function=function)


def check_sentence(view):
    assert len(view.sentence.split()) >= 4
    assert not re.search(r"\b(nan|inf)\b|np\.\w+\(", view.sentence), view.sentence


def test_every_chapter_has_its_explorers():
    modules = [key.split(".")[0] for key in EXPLORERS]
    for module, fewest in {"tau_c": 3, "spearman": 3, "superiority": 4, "rank_biserial": 3}.items():
        assert modules.count(module) >= fewest


@pytest.mark.parametrize(("key", "name"), CONTROLS)
def test_extremes_give_a_figure_or_an_explanation(key, name):
    explorer = EXPLORERS[key]
    control = explorer.controls[name]
    for value in extremes(control):
        if value != control.default or explorer.name in QUICK:
            view = strictly(explorer).run(**QUICK.get(explorer.name, {}) | {name: value})
            check_sentence(view)
            assert view.figure is None or b"<svg" in look.svg(view.figure)


@pytest.mark.parametrize("key", EXPLORERS)
def test_presets_run(key):
    explorer = EXPLORERS[key]
    for name, settings in explorer.presets.items():
        view = strictly(explorer).run(**settings | QUICK.get(explorer.name, {}))
        assert view.figure is not None, f"{name}: {view.sentence}"
        check_sentence(view)


@pytest.mark.parametrize("key", EXPLORERS)
def test_defaults_give_the_same_numbers_on_a_phone_and_no_label_is_clipped(key):
    explorer = EXPLORERS[key]
    texts = texts_of(explorer, QUICK.get(explorer.name, {}))
    wide, narrow = (finish(respond(explorer, texts, narrow=phone)) for phone in (False, True))
    check_sentence(wide)
    assert wide.sentence == narrow.sentence
    assert explorer.description != explorer.title, "the docstring is the figure's alt text"
    assert narrow.figure.get_figwidth() < 4
    for view in (wide, narrow):
        with look.applied():
            drawn = view.figure.get_tightbbox()
        page = view.figure.bbox_inches.padded(0.02)
        assert page.contains(*drawn.min) and page.contains(*drawn.max), (drawn, page)
