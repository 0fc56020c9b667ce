"""The smoothed Bayesian bootstrap: a credible interval under Perks's prior, with wider tails."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from .._checks import Array
from .basis import Request
from .intervals import Interval, between
from .numerics import NORMAL, z_critical
from .patterns import Patterns, Statistic
from .resampling import draw_order, simulate

_PIECES = 10


def smoothed(
    patterns: Patterns, statistic: Statistic, estimate: float, request: Request, direction: int = 1
) -> Interval:
    """Percentiles of the statistic under Dirichlet weights that can reach unseen patterns.

    Dirichlet weights vary less than resampled counts, by a factor of n/(n + 1) (Rubin, 1981), so
    the percentiles are Φ(∓z·sqrt((n + 1)/n)). The interval is stretched, if need be, to hold the
    estimate. With the patterns' own `direction`, swapping x and y mirrors it.
    """
    wider, pseudo = patterns.with_possible(direction)
    draw = smoothed_counts(wider, pseudo * patterns.possible().shape[1], request.rng)
    values = simulate(statistic(wider), draw, request.n_resamples, len(pseudo), request.report)
    tail = NORMAL.cdf(-z_critical(request.level) * math.sqrt(1 + 1 / patterns.n))
    interval = between(values, tail, 1 - tail, "smoothed", request.level)
    return replace(interval, low=min(interval.low, estimate), high=max(interval.high, estimate))


def smoothed_counts(
    patterns: Patterns, tickets: Array, rng: np.random.Generator
) -> Callable[[int], Array]:
    """A function that draws batches of Dirichlet weights, with an imaginary case in each group.

    That case is shared among the patterns in proportion to their `tickets`, rounded.
    """
    # Rounded twice, so that 37.5 goes the same way whatever the processor made of its last bit.
    tickets = np.rint(tickets.round(6)).astype(np.intp)
    groups = [(g, _dirichlet(patterns.counts[g], tickets[g], rng)) for g in draw_order(patterns)]

    def draw(batch: int) -> Array:
        counts = np.empty((len(patterns.counts), batch))
        for group, weights in groups:
            counts[group] = weights(batch)
        return counts

    return draw


def _dirichlet(counts: Array, tickets: Array, rng: np.random.Generator) -> Callable[[int], Array]:
    """A function that draws batches of ``n × Dirichlet(counts + tickets / sum(tickets))``.

    The weights are gamma variates, rescaled. Those with a shape far below 1 are slow to draw, so
    the pseudo-observation's weight is drawn whole and broken into pieces that land at random.
    """
    alike = [(count, np.flatnonzero(counts == count)) for count in np.unique(counts[counts > 0])]
    places, n = np.repeat(np.arange(len(counts)), tickets), int(counts.sum())

    def draw(batch: int) -> Array:
        weights = np.zeros((len(counts), batch))
        for count, rows in alike:
            weights[rows] = rng.standard_gamma(count, size=(len(rows), batch))
        landing = rng.choice(places, size=(_PIECES, batch)) * batch + np.arange(batch)
        np.add.at(weights.ravel(), landing.ravel(), _pieces(batch, rng).ravel())
        weights *= n / weights.sum(axis=0)
        return weights

    return draw


def _pieces(batch: int, rng: np.random.Generator) -> Array:
    """One case's weight, broken at a uniform point, then the remainder broken again, and so on.

    Done without end, this gives the Dirichlet distribution exactly. The last piece here takes all
    that is left, on average 1/512 of the one case.
    """
    pieces = rng.random((_PIECES, batch))
    left = rng.standard_exponential(batch)
    for piece in pieces[:-1]:
        piece *= left
        left -= piece
    pieces[-1] = left
    return pieces
