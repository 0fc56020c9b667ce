"""Count the cases below and above a score with running totals, never pair by pair."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from .._checks import Array
from .patterns import sum_product


class Ranking:
    """Places each of `scores` among the patterns `among`, for any batch of their counts.

    `among` defaults to the scores themselves. Every method returns a row for each score.
    """

    def __init__(self, scores: Array, among: Array | None = None) -> None:
        among = scores if among is None else among
        self._order = np.argsort(among, kind="stable")
        self._first = np.searchsorted(among[self._order], scores, side="left")
        self._last = np.searchsorted(among[self._order], scores, side="right")

    def below_and_tied(self, counts: Array) -> tuple[Array, Array]:
        """The numbers of cases below and tied."""
        running = self._running(counts)
        below, tied = running.take(self._first, axis=0), running.take(self._last, axis=0)
        tied -= below
        return below, tied

    def up_to(self, counts: Array) -> Array:
        """The number of cases below or tied."""
        return self._running(counts).take(self._last, axis=0)

    def untied(self, counts: Array) -> Array:
        """The number of cases below or above."""
        running = self._running(counts)
        return running.take(self._first, axis=0) + (running[-1] - running.take(self._last, axis=0))

    def balance(self, counts: Array) -> Array:
        """The number of cases below, minus the number above: twice the centred midrank."""
        running = self._running(counts)
        balance = running.take(self._first, axis=0)
        balance += running.take(self._last, axis=0)
        balance -= running[-1]
        return balance

    def midranks(self, counts: Array) -> Array:
        """The midranks, from 1 to n."""
        return (self.balance(counts) + counts.sum(axis=0) + 1) / 2

    def _running(self, counts: Array) -> Array:
        return running_total(counts.take(self._order, axis=0))  # `take` is quicker than indexing


class Concordance:
    """For each pattern, its concordant minus its discordant partners among cases lower on x.

    Two different codes of x, written in binary, agree down to some digit, at which the higher has
    a 1 and the lower a 0. One pass for each digit therefore meets every pair exactly once, and
    within a pass running totals over y do the counting. K patterns take K·log(K) steps, not K².
    """

    def __init__(self, x: Array, y: Array) -> None:
        x, y = x - x.min(), y - y.min()
        height = int(y.max()) + 1
        index: Any = np.intp if len(x) < 100_000 else np.int32  # the quicker, or else the smaller
        self._passes = []
        for digit in range(int(x.max()).bit_length()):
            key = (x >> (digit + 1)) * height + y  # sorts by x's leading digits, then by y
            order = np.argsort(key).astype(index)
            is_higher = (x[order] >> digit) % 2 == 1
            lower, higher = order[~is_higher], order[is_higher]
            block = key[higher] - y[higher]
            edges = np.searchsorted(
                key[lower], [block, key[higher], key[higher] + 1, block + height]
            )
            self._passes.append((lower, higher, edges.astype(index)))

    def __call__(self, counts: Array) -> Array:
        net = np.zeros_like(counts)
        for higher, found in self._each_pass(counts):
            net[higher] += found
        return net

    def s(self, counts: Array) -> Array:
        """Kendall's S, which is the sum of the above over the cases, found without keeping them."""
        s = np.zeros(counts.shape[1], dtype=counts.dtype)
        if len(self._passes) > 4 and counts.sum(axis=0).max() < 2**16:
            whole = counts.astype(np.int32)  # S then fits 32 bits, which move twice as fast
            counts = whole if np.array_equal(whole, counts) else counts
        for higher, net in self._each_pass(counts):
            s += sum_product(counts.take(higher, axis=0), net)
        return s

    def _each_pass(self, counts: Array) -> Iterator[tuple[Array, Array]]:
        """The patterns with a 1 at each digit, and their net concordance with those with a 0."""
        for lower, higher, (start, below, up_to, end) in self._passes:
            running = running_total(counts.take(lower, axis=0))
            net = running.take(below, axis=0)
            net -= running.take(start, axis=0)
            net -= running.take(end, axis=0)
            net += running.take(up_to, axis=0)
            yield higher, net


def running_total(counts: Array) -> Array:
    """Cumulative sums down the patterns, after a first row of zeros."""
    patterns, batch = counts.shape
    running = np.empty((patterns + 1, batch), dtype=counts.dtype)
    running[0] = 0
    if batch < 256:
        np.cumsum(counts, axis=0, dtype=counts.dtype, out=running[1:])
    else:  # for a wide batch, adding whole rows is several times quicker than cumsum
        for row in range(patterns):
            np.add(running[row], counts[row], out=running[row + 1])
    return running
