"""Planned sample sizes, against published formulas and against brute force on fresh samples."""

import numpy as np
import pytest
from scipy import stats

import ordlib as ol
from ordlib.simulation import n_for_spearman, n_for_superiority
from ordlib.simulation._plan_search import Width
from ordlib.simulation._plan_tests import are_significant
from ordlib.simulation._planning import two_groups, two_variables


def fresh(found, n, count):
    """Two arrays of scores, with a row for each of `count` new studies."""
    rng, table = np.random.default_rng(99), found.population
    if found.unit == "cases":
        return np.divmod(rng.choice(table.size, (count, n), p=table.ravel()), table.shape[1])
    return [rng.choice(len(row), (count, n), p=row) for row in table]


def zhao(first, second, power, t=0.5):
    """The total of Zhao, Rahardja and Qu (2008), with a share t of it in the second group."""
    first, second = np.array(first), np.array(second)
    a = first @ (second.cumsum() - second / 2)
    ties = 1 - (((1 - t) * first + t * second) ** 3).sum()
    return stats.norm.ppf([0.975, power]).sum() ** 2 * ties / (12 * t * (1 - t) * (a - 0.5) ** 2)


@pytest.mark.parametrize(
    ("shares", "a"),
    [([1, 1], 0.74), ([90, 6, 3, 1], 0.46), ([0, 3, 0, 5, 1, 0], 0.9), ([1, 2, 3], 0.5)],
)
def test_the_groups_have_the_wanted_a_and_differ_by_one_normal_shift(shares, a):
    first, second = two_groups(shares, a, 0.05).table
    scores = np.arange(len(shares))
    assert second == pytest.approx(np.divide(shares, sum(shares)))
    assert float(ol.superiority(scores, scores, weights=[first, second])) == pytest.approx(a)
    cuts = [stats.norm.ppf(row[second > 0].cumsum()[:-1]) for row in (first, second)]
    assert np.ptp(cuts[0] - cuts[1]) < 1e-9


def test_a_vanishing_share_still_lets_the_group_move():
    assert two_groups([1e-300, 1], 0.4, 0.05).table[0] == pytest.approx([0.2, 0.8])


def by_the_test(table, alpha, are_groups):
    """The verdict that a reader would get for one table."""
    rows, columns = np.divmod(np.repeat(range(table.size), table.ravel()), table.shape[1])
    if np.ptp(rows) == 0 or np.ptp(columns) == 0:
        return False
    if are_groups:
        return ol.superiority({i: columns[rows == i] for i in (0, 1)}).test().pvalue < alpha
    return ol.spearman(rows, columns).test().pvalue < alpha


@pytest.mark.parametrize(
    ("design", "n", "slips"),
    [
        (two_groups([9, 1], 0.68, 0.05), 12, 0),
        (two_groups([1, 3, 2, 5, 4], 0.44, 0.01), 400, 0),
        (two_groups([7, 1, 2], 0.7, 0.01), 25, 2),
        (two_variables([9, 1], [1, 2, 1], -0.35, 0.1), 14, 0),
        (two_variables([1, 1, 1], [1, 2, 1], 0.3, 0.01), 70, 0),
        (two_variables([17, 2, 1], [1, 1, 18], -0.4, 0.05), 30, 2),
    ],
)
def test_the_verdicts_are_those_of_the_test_but_for_a_few_random_slips(design, n, slips):
    rng, are_groups = np.random.default_rng(1), design.unit == "cases in each group"
    if are_groups:
        tables = rng.multinomial(n, design.table, (100, 2))
    else:
        tables = rng.multinomial(n, design.table.ravel(), 100).reshape(100, *design.table.shape)
    expected = np.array([by_the_test(table, design.alpha, are_groups) for table in tables])
    assert 0 < expected.mean() < 1
    found = are_significant(tables, design.alpha, rng, are_groups=are_groups)
    assert np.count_nonzero(found != expected) <= slips


def test_for_two_yes_or_no_variables_the_power_is_fishers():
    # The t test would promise 80% with 35 cases, where the reader's test has 59%.
    found = n_for_spearman([8, 2], [8, 2], 0.5, power=0.8, rng=1)
    counts = np.random.default_rng(2).multinomial(found.n, found.population.ravel(), 20_000)
    both, first, second = counts[:, 3], counts[:, 2:].sum(axis=1), counts[:, 1::2].sum(axis=1)
    p = 2 * stats.hypergeom.sf(both - 1, found.n, first, second)
    assert found.achieved == pytest.approx(np.mean(p < 0.05), abs=0.012)


def test_with_few_ties_it_is_noethers_size():
    # The manual of the R package statpsych gives 44 for size.test.mann(.05, .90, .3).
    assert n_for_superiority([1] * 50, 0.3, power=0.9, rng=1).n == pytest.approx(44, abs=2)


def test_with_ties_it_is_zhaos_size():
    # The R package samplesize gives 8,390 for the paper's example.
    assert zhao([0.66, 0.15, 0.19], [0.61, 0.23, 0.16], 0.8, 0.53) == pytest.approx(8390, abs=1)
    found = n_for_superiority([66, 15, 19], 0.55, power=0.8, rng=1)
    assert 2 * found.n == pytest.approx(zhao(*found.population, 0.8), rel=0.05)


def test_with_two_answers_it_is_the_corrected_size_for_two_proportions():
    # The manual of R gives 76.7 for power.prop.test(p1 = .50, p2 = .75, power = .90). An exact
    # test needs about 2/(p2 − p1) more, which is the usual correction for continuity.
    found = n_for_superiority([1, 1], 0.625, power=0.9, rng=1)
    assert found.population[0] == pytest.approx([0.25, 0.75])
    assert found.n == pytest.approx(76.7 + 2 / 0.25, rel=0.03)


def test_for_a_correlations_width_it_is_near_bonett_and_wrights_size():
    # The manual of statpsych gives 200 for size.ci.spear(.05, .362, .25).
    found = n_for_spearman([1] * 6, [1] * 6, 0.362, width=0.25, n_samples=30, rng=1)
    assert found.n == pytest.approx(200, rel=0.1)


def test_the_power_is_met_in_fresh_samples_and_not_by_a_tenth_fewer():
    found = n_for_superiority([70, 20, 7, 3], 0.7, power=0.9, alpha=0.01, n_samples=4000, rng=2)
    power, fewer = (
        np.mean(stats.mannwhitneyu(*fresh(found, n, 4000), axis=1).pvalue < 0.01)
        for n in (found.n, round(0.9 * found.n))
    )
    assert fewer < 0.9 <= found.achieved == pytest.approx(power, abs=0.015)


@pytest.mark.parametrize(
    ("planner", "population", "statistic", "width"),
    [
        (n_for_superiority, ([1, 2, 7], 0.35), lambda x, y: ol.superiority({1: x, 2: y}), 0.2),
        (n_for_spearman, ([3, 2], [1, 2, 4], -0.4), ol.spearman, 0.25),
    ],
)
def test_the_width_is_the_default_intervals_in_fresh_samples(planner, population, statistic, width):
    found = planner(*population, width=width, rng=2)
    samples = zip(*fresh(found, found.n, 60), strict=True)
    limits = [tuple(statistic(x, y).confidence_interval(rng=1)) for x, y in samples]
    assert found.achieved <= width
    assert np.median(np.diff(limits)) == pytest.approx(width, rel=0.04)


@pytest.mark.filterwarnings("error")
def test_small_simulated_samples_give_no_warnings():
    found = n_for_superiority([8, 1, 1], 0.93, width=0.6, n_samples=40, rng=1)
    assert found.n == 10


def test_a_sample_with_no_correlation_counts_as_the_widest():
    design = two_variables([1, 1e-9], [1, 1], 0, 0.05)
    assert design.width(10, np.random.default_rng(1)) == 2


def test_the_medians_standard_error_is_its_spread_or_a_little_more():
    runs = np.random.default_rng(1).gamma(9, size=(500, 60))
    medians, errors = np.transpose([Width(1).summary(run) for run in runs])
    assert 1 < errors.mean() / medians.std() < 1.4


def test_an_easy_goal_gets_the_fewest_cases_and_the_studies_asked_for():
    found = n_for_spearman([1] * 5, [1] * 5, 0.95, power=0.5, n_samples=1234, rng=1)
    assert (found.n, len(found.outcomes)) == (10, 1234)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"a": 0.5}, "no effect to detect"),
        ({"a": 0.501}, "more than 10,000 cases in each group"),
        ({"power": None, "width": 0.001}, "more than 10,000 cases in each group"),
        ({"a": 0.75}, "strictly between 0.125 and 0.75"),
        ({"shares": [0, 4]}, "shares must hold"),
        ({"shares": [1] * 51}, "from 2 to 50"),
        ({"width": 0.2}, "one goal"),
        ({"power": None}, "one goal"),
        ({"power": 80}, "power=80"),
        ({"power": None, "width": 1.5}, "width=1.5"),
        ({"alpha": 0.95}, "alpha=0.95"),
        ({"n_samples": 0}, "n_samples=0"),
    ],
)
def test_an_impossible_plan_says_why(change, message):
    with pytest.raises(ValueError, match=message):
        n_for_superiority(**{"shares": [1, 1, 2], "a": 0.6, "power": 0.8, "rng": 1} | change)


@pytest.mark.parametrize(("rho", "message"), [(0, "no effect"), (0.9, "out of reach")])
def test_an_impossible_correlation_says_why(rho, message):
    with pytest.raises(ValueError, match=message):
        n_for_spearman([9, 1], [1, 1], rho, power=0.8)
