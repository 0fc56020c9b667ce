"""The explorer of the appendix on how many cases a study needs."""

from collections.abc import Generator, Sequence

import numpy as np

from ..simulation._plan_search import SIZES, Search
from ..simulation._planning import SampleSize, plan, rounded, search_for, two_groups, two_variables
from . import Choice, Seed, Shares, Slider, View, explorer, style
from . import planning_figures as figures
from ._framework.data_controls import Offer
from ._framework.wording import signed

__all__ = ["sample_size"]

_GROUPS, _VARIABLES = "Two groups: A", "Two variables: ρ"
_POWER, _WIDTH = "Power", "Interval width"
_ALPHA = 0.05
_USUAL = (10, 20, 35, 25, 10)


@explorer(
    "How many cases?",
    design=Choice("Design", options=(_GROUPS, _VARIABLES), default=_GROUPS),
    a=Slider("Expected A", default=0.6, low=0.05, high=0.95, step=0.01),
    rho=Slider("Expected ρ", default=0.3, low=-0.95, high=0.95, step=0.05),
    shares=Shares(
        "Shares of the answers",
        default=_USUAL,
        high=1000,
        length=(2, 11),
        category="Answer",
        colour=style.SECOND,
    ),
    columns=Shares(
        "Second variable's shares", default=_USUAL, high=1000, length=(2, 11), category="Answer"
    ),
    goal=Choice("Plan for", options=(_POWER, _WIDTH), default=_POWER),
    width=Slider("Wanted width", default=0.2, low=0.02, high=0.6, step=0.01),
    power=Slider("Wanted power (%)", default=80, low=50, high=99),
    seed=Seed("Run", default=1),
    presets={
        "Half the effect": {"a": 0.55},
        "Most at the top": {"shares": (2, 3, 5, 20, 70)},
        "A narrow interval": {"goal": _WIDTH, "width": 0.1},
        "A correlation": {"design": _VARIABLES},
    },
)
def sample_size(
    design: str,
    a: float,
    rho: float,
    shares: Sequence[float],
    columns: Sequence[float],
    goal: str,
    width: float,
    power: int,
    seed: int,
) -> Generator[float, None, View]:
    """The population that the plan assumes, beside the power or width at several sample sizes."""
    is_groups, is_power = design == _GROUPS, goal == _POWER
    shown = ["design", "goal", "seed", "power" if is_power else "width"]
    offers = dict.fromkeys([*shown, *(["a"] if is_groups else ["rho", "columns"])], Offer())
    whose = "In the comparison group" if is_groups else "For the first variable"
    offers["shares"] = Offer(f"{whose}, lowest answer first")
    if np.count_nonzero(shares) < 2 or (not is_groups and np.count_nonzero(columns) < 2):
        return View(None, "The answers must vary, so put two shares above zero.", offers=offers)
    try:
        study = (
            two_groups(shares, a, _ALPHA)
            if is_groups
            else two_variables(shares, columns, rho, _ALPHA)
        )
        search = (
            search_for(study, power / 100, None, seed)
            if is_power
            else search_for(study, None, width, seed)
        )
        found = yield from plan(search)
    except ValueError as error:  # caught here, so that the controls still follow the choices
        return View(None, str(error), offers=offers)

    curve = yield from _curve(search, found)
    effect = f"A = {a:.2f}" if is_groups else f"ρ = {signed(rho)}"
    test = "Mann–Whitney test" if is_groups else "test of Spearman's r"
    sentence = f"For {effect}, plan on {found.n:,} {found.unit}"
    sentence += ", the fewest that we try. " if found.n == SIZES[0] else ". "
    sentence += f"In {len(found.outcomes):,} simulated studies of that size, "
    sentence += _power_words(found, test) if is_power else _width_words(found)
    return View(figures.population_and_curve(search, effect, found, curve), sentence, offers=offers)


def _curve(search: Search, found: SampleSize) -> Generator[float, None, figures.Curve]:
    """The outcomes at the size that was found, and of fewer studies at sizes on either side."""
    curve = {found.n: found.outcomes}
    for n in sorted({max(round(found.n * times), SIZES[0]) for times in (0.25, 0.5, 1.5, 2)}):
        if n != found.n:
            curve[n] = yield from search.outcomes(n, 2 * search.goal.batch)
    return dict(sorted(curve.items()))


def _power_words(found: SampleSize, test: str) -> str:
    verdict = f"the two-sided {test} gave p < {_ALPHA} in"
    if found.achieved > 0.995:
        return f"{verdict} over 99%."
    return f"{verdict} {found.achieved:.1%} (Monte Carlo SE {found.standard_error:.1%})."


def _width_words(found: SampleSize) -> str:
    median, error = rounded(found.achieved, found.standard_error)
    return (
        f"the default 95% interval had a median width of {median} (Monte Carlo SE {error}). "
        "About half of such studies get a wider one."
    )
