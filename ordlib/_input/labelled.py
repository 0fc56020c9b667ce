"""An array that remembers what its file, or its table, said about it."""

from collections.abc import Collection, Iterable
from typing import Any, NamedTuple, Self

import numpy as np

from .._faults import Doubt, Fault, doubt


class Concern(NamedTuple):
    """A fault or a doubt that waits until its column is used.

    If it is `about` certain values, it lapses once the column holds none of them.
    """

    advice: Fault | Doubt
    about: Collection[Any] = ()


class Labelled(np.ndarray):
    """A column of numbers, with NaN for missing, or of text, with None.

    `levels` are labels from lowest to highest, and `codes` their numbers: by default 1, 2, 3, ...
    Text that has levels is scored by those codes. Numbers are their own scores, and the levels
    only name some or all of them. A part of the array keeps them, and arithmetic drops them.

    >>> Labelled(["high", None], ["low", "high"], [0, 10], name="pain")[:1].codes
    (0, 10)
    """

    levels: tuple[Any, ...] = ()
    codes: tuple[float, ...] = ()
    name: str = ""
    concerns: tuple[Concern, ...] = ()
    companions: dict[str, Any]  # from `split`: the column of weights, of strata or of clusters

    def __new__(
        cls,
        values: Iterable[Any],
        levels: Iterable[Any] = (),
        codes: Iterable[float] | None = None,
        name: str = "",
        concerns: Iterable[Concern] = (),
    ) -> Self:
        if not isinstance(values, np.ndarray):
            values = np.array(list(values), dtype=object)
        array = values.view(cls)
        array.levels, array.name, array.concerns = tuple(levels), name, tuple(concerns)
        array.codes = tuple(range(1, len(array.levels) + 1) if codes is None else codes)
        return array

    def raise_concerns(self) -> None:
        """Raise the fault, or give the doubts, that were kept until the column was used."""
        held = set(self.tolist()) if self.concerns else set()
        for advice, about in self.concerns:
            if about and held.isdisjoint(about):
                continue
            if isinstance(advice, Fault):
                raise Fault(advice.cause, *advice.remedy)
            doubt(advice.cause, *advice.remedy)

    def __array_finalize__(self, source: Any) -> None:
        self.companions = {}
        if isinstance(source, Labelled):
            # The cases may have moved, so None marks each companion as lost.
            vars(self).update(vars(source), companions=dict.fromkeys(source.companions))

    def __getitem__(self, cases: Any) -> Any:
        part = super().__getitem__(cases)
        if isinstance(part, Labelled) and part.ndim == 1:
            for role, companion in self.companions.items():
                part.companions[role] = None if companion is None else companion.take(cases)
        return part

    def __array_wrap__(self, result: Any, *args: Any, **kwargs: Any) -> Any:
        """What is computed from the values has no labels, but each case keeps its companions."""
        if not self.companions or result.shape != self.shape:
            return np.asarray(result)[()]
        changed = Labelled(np.asarray(result), name=self.name)
        changed.companions = self.companions
        return changed

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (np.asarray(self),), vars(self)

    def __setstate__(self, notes: Any) -> None:
        vars(self).update(notes)

    def __repr__(self) -> str:
        return repr(np.asarray(self))
