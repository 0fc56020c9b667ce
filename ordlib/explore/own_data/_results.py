"""A statistic as a call of the library, its result, and the lines of code that print the same."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

import ordlib as ol

from .._framework.wording import signed
from ._code import Script, keywords, wrapped
from ._intervals import Found


@dataclass(frozen=True)
class Call:
    """A call of the library: its arguments by their names in the script, and its options."""

    name: str
    function: Callable[..., ol.Effect]
    arguments: dict[str, Any]
    options: dict[str, Any] = field(default_factory=dict)
    weights: Any = None

    def compute(self) -> Any:
        weights = {} if self.weights is None else {"weights": self.weights}
        return self.function(*self.arguments.values(), **self.options, **weights)

    @property
    def code(self) -> str:
        weights = [] if self.weights is None else ["weights=weights"]
        written = ", ".join([*self.arguments, *keywords(**self.options), *weights])
        return f"ol.{self.function.__name__}({written})"


@dataclass(frozen=True)
class Result:
    """An effect with its interval, if it has one, and the level that was asked for."""

    statistic: Call
    effect: ol.Effect
    found: Found
    level: int

    @property
    def interval(self) -> ol.Interval | None:
        return self.found.interval


def limits(interval: ol.Interval | None) -> str:
    if interval is None:
        return "none"
    return f"{signed(interval.low, '.3f')} to {signed(interval.high, '.3f')}"


def _interval_code(effect: str, method: str | None, options: list[str]) -> str:
    return f"{effect}.confidence_interval({', '.join([*keywords(method=method), *options])})"


def _printed(found: Found, options: list[str]) -> str:
    """What to print of `effect`: its estimate, and its interval if it has one."""
    if found.interval is None:
        return "effect"
    return f"effect, {_interval_code('effect', found.argument, options)}"


def write_each_statistic(script: Script, results: dict[str, Result], options: list[str]) -> None:
    for printed, alike in groupby(results.values(), lambda x: _printed(x.found, options)):
        script.add(wrapped("for effect in [", [x.statistic.code for x in alike], "]:"))
        script.add(f"    print({printed})")
    for result in results.values():
        if result.found.plain:
            script.add(
                f"print({_interval_code(result.statistic.code, 'bca', options)})  # not widened"
            )


def write_each_outcome(script: Script, results: dict[str, Result], options: list[str]) -> None:
    """The body of the loop over the outcomes, in which a few may need lines of their own."""
    outcomes: dict[str, list[str]] = {}
    for name, result in results.items():
        lines = [f"print(outcome, {_printed(result.found, options)})"]
        if result.found.plain:
            lines.append(f"print({_interval_code('effect', 'bca', options)})  # not widened")
        for line in lines:
            outcomes.setdefault(line, []).append(name)
    script.add(f"effect = {result.statistic.code}")
    for line, names in sorted(outcomes.items(), key=lambda x: not x[0].startswith("print(outcome")):
        script.only_for(names, list(results), line)
