"""Convert among A, Cohen's d and the point-biserial r.

Every conversion assumes two normal populations with equal variances. Each takes a number, or an
Effect of the kind that it converts. `proportion` is
the share of the cases that are in the first group.
"""

import math
from typing import SupportsFloat

from .. import _checks
from .._engine.effect import Effect
from .._engine.numerics import NORMAL

_EFFECTS = {"a": ("A", "CL"), "d": ("Cohen's d",), "r": ("point-biserial r",)}


def d_to_a(d: SupportsFloat) -> float:
    """The A of two normal populations that lie d standard deviations apart.

    ``A = Φ(d / sqrt(2))``.

    Returns
    -------
    float
        A, from 0 to 1.

    References
    ----------
    McGraw and Wong (1992), *Psychological Bulletin* 111, 361–365.

    Examples
    --------
    >>> round(ol.d_to_a(2), 2)
    0.92
    """
    return NORMAL.cdf(_value("d", d, -math.inf, math.inf) / math.sqrt(2))


def a_to_d(a: SupportsFloat) -> float:
    """The d of two normal populations with this A. It is infinite if A is 0 or 1.

    ``d = sqrt(2) × Φ⁻¹(A)``, the inverse of `d_to_a`.

    Returns
    -------
    float
        Cohen's d.

    References
    ----------
    McGraw and Wong (1992), *Psychological Bulletin* 111, 361–365.

    Examples
    --------
    >>> round(ol.a_to_d(0.64), 2)
    0.51
    """
    a = _value("a", a, 0, 1)
    return math.sqrt(2) * NORMAL.inv_cdf(a) if 0 < a < 1 else math.copysign(math.inf, a - 0.5)


def d_to_r(d: SupportsFloat, *, proportion: float = 0.5) -> float:
    """The point-biserial r for this d, when a share `proportion` of cases is in the first group.

    ``r = d / sqrt(d² + 1/(p(1 − p)))``.

    Returns
    -------
    float
        The point-biserial r.

    References
    ----------
    Ruscio and Gera (2013), *Multivariate Behavioral Research* 48, 208–219.
    Their example sets d, r and CL side by side.

    Examples
    --------
    >>> round(ol.d_to_r(2), 2)
    0.71
    """
    d = _value("d", d, -math.inf, math.inf)
    scale = _scale(proportion)
    return math.copysign(1, d) if math.isinf(d) else d / math.hypot(d, scale)


def r_to_d(r: SupportsFloat, *, proportion: float = 0.5) -> float:
    """The d for this point-biserial r. It is infinite if r is ±1.

    ``d = r / sqrt(p(1 − p)(1 − r²))``, the inverse of `d_to_r`.

    Returns
    -------
    float
        Cohen's d.

    References
    ----------
    Ruscio and Gera (2013), *Multivariate Behavioral Research* 48, 208–219.
    Their example sets d, r and CL side by side.

    Examples
    --------
    >>> round(ol.r_to_d(0.6), 2)
    1.5
    """
    r, scale = _value("r", r, -1, 1), _scale(proportion)
    return scale * r / math.sqrt(1 - r**2) if abs(r) < 1 else math.copysign(math.inf, r)


def a_to_r(a: SupportsFloat, *, proportion: float = 0.5) -> float:
    """The point-biserial r for this A, by way of d. The rank-biserial r is 2A − 1 instead.

    Returns
    -------
    float
        The point-biserial r.

    References
    ----------
    Ruscio and Gera (2013), *Multivariate Behavioral Research* 48, 208–219.
    Their example sets d, r and CL side by side.

    Examples
    --------
    >>> round(ol.a_to_r(0.92), 2)
    0.7
    """
    return d_to_r(a_to_d(a), proportion=proportion)


def r_to_a(r: SupportsFloat, *, proportion: float = 0.5) -> float:
    """The A for this point-biserial r, by way of d.

    Returns
    -------
    float
        A, from 0 to 1.

    References
    ----------
    Ruscio and Gera (2013), *Multivariate Behavioral Research* 48, 208–219.
    Their example sets d, r and CL side by side.

    Examples
    --------
    >>> round(ol.r_to_a(0.71), 2)
    0.92
    """
    return d_to_a(r_to_d(r, proportion=proportion))


def _value(name: str, value: SupportsFloat, low: float, high: float) -> float:
    if isinstance(value, Effect):
        if value.name not in _EFFECTS[name]:
            raise ValueError(
                f"{name} is {value!r}, but this conversion is for {' or '.join(_EFFECTS[name])}; "
                "pass that, or float(effect) to convert the number regardless."
            )
        value = value.estimate
    return _checks.number(name, value, low, high)


def _scale(proportion: float) -> float:
    """``1 / sqrt(p(1 − p))``, which is 2 for equal groups."""
    p = _checks.number("proportion", proportion, 0, 1, ends=False)
    return 1 / math.sqrt(p * (1 - p))
