"""The empty-cell explorer, against a separate simulation written for 2 × 2 tables alone."""

import re

import numpy as np
import pytest
from scipy import stats

from ordlib.explore import spearman


def phi(cells):
    neither, second, first, both = np.moveaxis(np.asarray(cells, dtype=float), -1, 0)
    margins = (neither + second) * (first + both) * (neither + first) * (second + both)
    with np.errstate(invalid="ignore"):
        return (neither * both - first * second) / np.sqrt(margins)


def bca(cells, rng):
    n, estimate = cells.sum(), phi(cells)
    values = phi(rng.multinomial(n, cells / n, size=500))
    values = values[~np.isnan(values)]
    z0 = stats.norm.ppf(np.mean(np.where(np.isclose(values, estimate), 0.5, values < estimate)))
    left_out = phi(cells - np.eye(4)[cells > 0]).repeat(cells[cells > 0])
    pull = np.nanmean(left_out) - left_out
    a = np.nansum(pull**3) / (6 * np.nansum(pull**2) ** 1.5)
    w = z0 + np.array([-1.96, 1.96])
    return np.quantile(values, stats.norm.cdf(z0 + w / (1 - a * w)))


def guarded(cells, low, high, rng):
    tail = stats.norm.cdf(-1.96 * np.sqrt(1 + 4 / cells.sum()))
    least, most = np.quantile(phi(rng.dirichlet(cells + 1 / 4, size=500)), [tail, 1 - tail])
    share = np.interp(max(low - least, most - high) / (high - low), [0.12, 0.16], [0, 1])
    return low - share * max(low - least, 0), high + share * max(most - high, 0)


def stated_rates(sentence):
    found = re.search(r"in (\S+)% and the default in (\S+)%", sentence)
    return np.array(found.groups(), dtype=float) / 100


@pytest.mark.parametrize(("percent", "bca_fails"), [(10, True), (30, False)])
def test_the_rates_agree_with_a_separate_simulation(percent, bca_fails):
    rng, shares = np.random.default_rng(1), [1 - percent / 100, percent / 100]
    tables = rng.multinomial(60, np.outer(shares, shares).ravel(), size=600)
    hits = []
    for cells in tables[~np.isnan(phi(tables))]:
        plain = bca(cells, rng)
        hits.append([low <= 0 <= high for low, high in (plain, guarded(cells, *plain, rng))])

    rates = stated_rates(spearman.empty_cell.run(percent=percent).sentence)
    pooled = (np.sum(hits, axis=0) + 400 * rates) / (len(hits) + 400)
    error = np.sqrt(pooled * (1 - pooled) * (1 / len(hits) + 1 / 400))
    assert (np.abs(rates - np.mean(hits, axis=0)) < 3 * error).all()
    assert (rates[0] < 0.6) == bca_fails and rates[1] > 0.92


def test_bca_covers_only_where_somebody_has_both_symptoms():
    nobody = stats.binom.pmf(0, 60, 0.05**2)
    absent = stats.binom.pmf(0, 60, 0.05)
    both_seen = 1 - 2 * absent + absent**2
    most = (1 - nobody) / both_seen

    sentence = spearman.empty_cell.run(percent=5).sentence
    assert f"both symptoms is {nobody:.1%}." in sentence and "drawn again" in sentence
    assert stated_rates(sentence)[0] < most + 3 * np.sqrt(most * (1 - most) / 400)


def test_the_ladders_share_a_scale_and_count_the_misses_of_the_sentence():
    view = spearman.empty_cell.run(percent=10, samples=100)
    left, right = view.figure.axes
    misses = np.rint(100 * (1 - stated_rates(view.sentence))).astype(int)
    assert left.get_title() == f"BCa: {misses[0]} of 100 miss"
    assert right.get_title() == f"Default: {misses[1]} of 100 miss"
    assert left.get_xlim() == right.get_xlim()
