"""The book's figures and explorers.

An explorer is a set of typed controls and a pure function from their values to a figure and a
sentence. The same declaration is shown as ipywidgets in a notebook and as a form on the website.
"""

from importlib.util import find_spec

if find_spec("matplotlib") is None:
    raise ImportError(
        "ordlib.explore needs matplotlib. Install ordlib with its 'explore' extra: "
        'pip install ".[explore]" in a copy of the project.'
    )

from . import style
from ._framework.controls import Choice, Numbers, Seed, Shares, Slider, Table, Toggle
from ._framework.declaring import Explorer, explorer
from ._framework.running import View
from ._plots import diverging_bars, forest

__all__ = [
    "Choice",
    "Explorer",
    "Numbers",
    "Seed",
    "Shares",
    "Slider",
    "Table",
    "Toggle",
    "View",
    "diverging_bars",
    "explorer",
    "forest",
    "style",
]
