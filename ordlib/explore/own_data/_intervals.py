"""An effect's interval by the method that the reader chose, and what they must know about it."""

import math
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import ordlib as ol

from ..._engine.intervals import bca
from .. import style
from ._form import Form, label, listed, quoted

_FEWEST_TESTED = 10  # cases in a group, in the atlas
_OFTEN_NARROW = ("bca", "percentile", "wald")
_IN_PROSE = {"percentile": "percentile", "smoothed": "smoothed Bayesian bootstrap"}


@dataclass(frozen=True)
class Found:
    """An interval, or none, and how it was come by.

    `argument` is the `method` that gives it, which is None for the default. `plain` is BCa before
    it was widened, and `cause` is why BCa has no interval, or why a named method is known to fail.
    """

    interval: ol.Interval | None
    argument: str | None
    plain: ol.Interval | None = None
    cause: str = ""

    @property
    def is_widened(self) -> bool:
        return self.interval is not None and self.interval.method == "widened"

    @property
    def start(self) -> str:
        """The method that was used, before any widening."""
        if self.interval is None:
            return ""
        if not self.is_widened:
            return self.interval.method
        if self.plain:
            return "bca"
        return "newcombe" if self.interval.bootstrap_distribution is None else "smoothed"

    @property
    def heading(self) -> str:
        """The method's name in a table."""
        name = style.METHOD_NAMES.get(self.start, "")
        return f"Widened {name.replace('Smoothed', 'smoothed')}" if self.is_widened else name

    @property
    def name(self) -> str:
        """The method's name in a sentence."""
        name = _IN_PROSE.get(self.start) or style.METHOD_NAMES.get(self.start, "")
        return f"widened {name}" if self.is_widened else name


def find(effect: ol.Effect, level: float, method: Any, options: dict[str, Any]) -> Found:
    """The interval by `method`. Where plain BCa does not exist, the default takes its place."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            interval = effect.confidence_interval(level, method=method, **options)
        except ValueError:  # Neither the method nor its substitute exists.
            return Found(None, method)
    if math.isnan(interval.low):
        return find(effect, level, None, options) if method == "bca" else Found(None, method)
    cause = next((x.message.cause for x in caught if isinstance(x.message, ol.IntervalWarning)), "")
    values, acceleration = interval.bootstrap_distribution, interval.acceleration
    if interval.method != "widened" or values is None or acceleration is None:
        return Found(interval, method, cause=cause)
    return Found(interval, None, bca(values, level, effect.estimate, acceleration))


def review(form: Form, found: Mapping[str, Found], asked: str | None, fewest: int) -> None:
    """Say where an interval is not the one asked for, may be too narrow, or is the book's own."""

    def each(text: Callable[[Found], str]) -> Iterator[tuple[str, str]]:
        """Each different text, after the statistics that it applies to."""
        for one in filter(None, dict.fromkeys(map(text, found.values()))):
            yield listed(name for name, x in found.items() if text(x) == one), one

    name = style.METHOD_NAMES[asked or "bca"]
    default = f"{quoted(style.METHOD_NAMES['default'])} under {label('method')}"
    for which, fault in each(lambda x: x.cause if x.argument else ""):
        form.warn(f"Do not trust the {name} interval for {which}: {fault}. Choose {default}.")
    for which, text in each(lambda x: _absence(x, asked or "bca")):
        form.warn(f"No {name} interval exists for {which}{text}")
    if asked in _OFTEN_NARROW and any(x.start == asked for x in found.values()):
        form.warn(
            f"{name} intervals can be too narrow if the sample is small or a kind of case is rare. "
            f"To have that checked, choose {default}."
        )
    if fewest < _FEWEST_TESTED and any(x.interval for x in found.values()):
        form.warn(
            "With so few cases, read any interval as rough. The default was tested on samples and "
            f"groups of {_FEWEST_TESTED} or more."
        )
    for which, reason in each(lambda x: x.interval.reason or "" if x.interval and x.plain else ""):
        form.remark(f"The interval was widened for {which}. {reason}")
    if any(x.is_widened for x in found.values()):
        form.remark(
            "The widening is this book’s own method, and has not been peer reviewed. Say so, cite "
            "the book (see “How to cite” at the foot of any page of the site), and give plain "
            "BCa’s limits too where they exist."
        )
    if any(x.start == "smoothed" for x in found.values()):
        form.remark(
            "The smoothed interval is this book’s own proposal. It is supported by simulation "
            "and has not been peer reviewed."
        )


def _absence(found: Found, wanted: str) -> str:
    """The end of a warning that the method wanted has no interval, or "" if it has one."""
    if found.start == wanted:
        return ""
    when = "when the effect is perfect or the cases are very few or all alike"
    if found.interval is None:
        return f", as happens {when}. None is shown."
    return (
        f", because {found.cause}. That happens {when}. The default "
        f"uses the {found.name} interval instead."
    )
