"""The explorer of the page that follows a whole study."""

import warnings
from collections.abc import Generator
from functools import partial

import numpy as np

from .._engine.intervals import IntervalWarning
from .._measures.superiority_a import superiority
from ..simulation import Coverage
from . import Seed, Slider, View, explorer
from ._framework.running import Sketch
from .spearman_figures import ladders

__all__ = ["clusters"]

_STUDIES = 100
_CUTS = (-1.2, -0.4, 0.4, 1.2)  # that make five ratings of a standard normal score


@explorer(
    "Pupils in classes",
    alike=Slider("Likeness in a class", default=0.0, low=0, high=0.6, step=0.05),
    classes=Slider("Classes in each group", default=8, low=5, high=30),
    pupils=Slider("Pupils in each class", default=20, low=2, high=40),
    seed=Seed("Run", default=1),
    presets={
        "Somewhat alike": {"alike": 0.2},
        "More classes": {"alike": 0.2, "classes": 30},
        "Smaller classes": {"alike": 0.2, "pupils": 2},
    },
)
def clusters(alike: float, classes: int, pupils: int, seed: int) -> Generator[float, None, View]:
    """Ladders of ordinary and jackknife intervals in the same studies, with misses marked."""
    rng = np.random.default_rng(seed)
    class_of = np.repeat(np.arange(2 * classes), pupils).reshape(2, -1)
    rows: dict[str, list[tuple[float, ...]]] = {"bca": [], "jackknife": []}
    for study in range(1, _STUDIES + 1):
        shared, own = rng.standard_normal(2 * classes), rng.standard_normal(class_of.shape)
        x, y = np.digitize(np.sqrt(alike) * shared[class_of] + np.sqrt(1 - alike) * own, _CUTS)
        ordinary = superiority({"x": x, "y": y})
        clustered = superiority({"x": x, "y": y}, clusters=class_of)
        with warnings.catch_warnings(action="ignore", category=IntervalWarning):
            bca = ordinary.confidence_interval(method="bca", n_resamples=1000, rng=study)
            rows["bca"].append((ordinary.estimate, *bca))
            rows["jackknife"].append((clustered.estimate, *clustered.confidence_interval()))
        found = {name: _coverage(name, each) for name, each in rows.items()}
        yield Sketch(study / _STUDIES, partial(ladders, found, planned=_STUDIES, of="A"))

    bca_run, jackknife_run = found.values()
    sentence = (
        f"The two groups come from one population, so the true A is 0.5. In {_STUDIES} studies "
        f"the ordinary interval (BCa) covered it in {bca_run.rate:.0%} and the jackknife in "
        f"{jackknife_run.rate:.0%}. Their mean widths were {bca_run.mean_width:.2f} and "
        f"{jackknife_run.mean_width:.2f}."
    )
    return View(ladders(found, of="A"), sentence)


def _coverage(method: str, rows: list[tuple[float, ...]]) -> Coverage:
    estimates, low, high = np.transpose(rows)
    return Coverage(method, 0.5, estimates, low, high, 0)
