"""Brunner and Munzel's interval and Bonett and Price's, against other packages' values."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from scipy.special import expit, logit

import ordlib as ol

SCORES = {
    name: np.repeat([1, 2, 3, 4], counts)
    for name, counts in {"F": [24, 13, 14, 2], "I": [50, 9, 4, 3], "X": [31, 14, 8, 2]}.items()
}
# R's nparcomp 3.0, on the logit scale. The three intervals share one critical value.
NPARCOMP = {"IF": (0.2485, 0.4561), "XF": (0.3173, 0.5516), "XI": (0.4884, 0.6910)}


def brunner_munzel(x, y, level=0.95, statistic=ol.superiority):
    return statistic(x, y).confidence_interval(level, method="brunner_munzel")


def bonett_price(wins, losses, ties):
    effect = ol.superiority(np.repeat([1, -1, 0], [wins, losses, ties]), 0, paired=True)
    return effect.confidence_interval(method="bonett_price")


def test_brunner_munzel_gives_all_six_of_nparcomps_limits_at_one_level():
    level = 0.9806  # for each of three intervals, just under Bonferroni's 0.9833
    for (x, y), limits in NPARCOMP.items():
        assert tuple(brunner_munzel(SCORES[x], SCORES[y], level)) == approx(limits, abs=2e-4)


@pytest.mark.parametrize("seed", range(5))
def test_brunner_munzel_has_the_standard_error_of_scipys_test(seed):
    rng = np.random.default_rng(seed)
    x, y = rng.integers(2, 7, 12), rng.integers(0, 6, 31)
    a = stats.mannwhitneyu(x, y).statistic / (12 * 31)
    error = (0.5 - a) / stats.brunnermunzel(x, y).statistic
    low, high = expit(stats.norm.interval(0.95, logit(a), error / (a * (1 - a))))
    found = brunner_munzel(x, y)
    assert (*found, found.standard_error) == approx((low, high, error))
    assert tuple(brunner_munzel(y, x)) == approx((1 - high, 1 - low))
    assert tuple(brunner_munzel(x, y, statistic=ol.rank_biserial)) == approx(
        (2 * low - 1, 2 * high - 1)
    )


@pytest.mark.parametrize("groups", [([3, 4], [1, 2]), ([1, 1], [1, 1]), ([2], [1, 3])])
def test_brunner_munzel_warns_where_it_has_no_interval(groups):
    with pytest.warns(ol.IntervalWarning, match="newcombe"):
        assert math.isnan(brunner_munzel(*groups).low)


@pytest.mark.parametrize(
    ("counts", "difference", "decimals"),
    [
        ((26, 4, 18), (0.2548067, 0.6251933), 7),  # the example of ci.prop.ps in R's statpsych
        ((6, 16, 139), (-0.1195, -0.0032), 4),  # cavo_2012 in R's contingencytables
    ],
)
def test_bonett_price_gives_the_published_limits_for_wins_less_losses(counts, difference, decimals):
    assert tuple(round(2 * limit - 1, decimals) for limit in bonett_price(*counts)) == difference


def test_bonett_price_stays_in_range_and_needs_no_variation():
    assert bonett_price(10, 0, 0).high == 1 and bonett_price(0, 10, 0).low == 0
    assert 0.5 in bonett_price(0, 0, 10) and bonett_price(0, 0, 10).method == "bonett_price"


def test_bonett_price_is_not_offered_for_weighted_pairs():
    effect = ol.superiority([1, 2, 3], [2, 1, 1], paired=True, weights=[1, 2, 3])
    with pytest.raises(ValueError, match="bonett_price"):
        effect.confidence_interval(method="bonett_price")
