"""`Effect.test` against published examples, SciPy on the raw scores, and brute force."""

import json
import math
from collections import Counter
from itertools import combinations, permutations, product
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import ordlib as ol

pytestmark = pytest.mark.filterwarnings("error")

# Brunner and Munzel's (2000) pain scores, and Hollander and Wolfe's (1973) depression ratings.
PAIN = [1, 2, 1, 1, 1, 1, 1, 1, 1, 1, 2, 4, 1, 1], [3, 3, 4, 3, 1, 2, 3, 1, 1, 5, 4]
FIRST = [1.83, 0.50, 1.62, 2.48, 1.68, 1.88, 1.55, 3.06, 1.30]
SECOND = [0.878, 0.647, 0.598, 2.05, 1.06, 1.29, 1.06, 3.14, 1.29]


def ratings(seed, *shape):
    return np.random.default_rng(seed).integers(1, 6, shape)


def doubled_tail(observed, others):
    others = np.array(others)
    return min(1, 2 * min(np.mean(others <= observed + 1e-9), np.mean(others >= observed - 1e-9)))


def test_published_examples():
    found = ol.superiority(*PAIN[::-1]).test("brunner_munzel")
    assert (found.statistic, found.df, found.pvalue) == approx((3.1375, 17.683, 0.005786), rel=1e-4)
    found = ol.rank_biserial(FIRST, SECOND, paired=True).test()
    assert (found.statistic, found.pvalue, found.method) == (40, approx(0.03906, 1e-3), "exact")


@pytest.mark.parametrize("seed", range(3))
def test_large_samples_agree_with_scipy_on_the_raw_scores(seed):
    x, y, z = ratings(seed, 3, 2000)
    pairs = [
        (ol.superiority(x, y[:400]), stats.mannwhitneyu(x, y[:400])),
        (ol.rank_d(x, y), stats.mannwhitneyu(x, y)),
        (ol.superiority_aad([x, y[:30], z]), stats.kruskal(x, y[:30], z)),
        (ol.superiority_ord([x, y, z], paired=True), stats.friedmanchisquare(x, y, z)),
        (ol.gamma(ol.crosstab(x, y)), stats.kendalltau(x, y)),
        (ol.spearman(x, y), ol.spearman_test(x, y)),
    ]
    for effect, expected in pairs:
        found = effect.test()
        assert (found.statistic, found.pvalue) == approx((expected.statistic, expected.pvalue))
    for zero_method in ("wilcox", "pratt"):
        found = ol.rank_biserial(x, y, paired=True, zero_method=zero_method).test()
        assert found.pvalue == approx(stats.wilcoxon(x, y, zero_method=zero_method).pvalue)
    sign = stats.binomtest(sum(x > y), sum(x != y))
    assert ol.superiority(x, y, paired=True).test().pvalue == approx(sign.pvalue)


@pytest.mark.parametrize("seed", range(3))
def test_tiny_tied_samples_agree_with_brute_force(seed):
    x, y = ratings(seed, 2, 5)
    both = np.append(x, y[:3])
    splits = [(both[list(i)], np.delete(both, i)) for i in combinations(range(8), 5)]
    effect = ol.superiority(x, y[:3])
    others = [ol.superiority(*split).estimate for split in splits]
    assert effect.test().pvalue == approx(doubled_tail(effect.estimate, others))
    for statistic in (ol.spearman, ol.tau_b):
        effect, others = statistic(x, y), [statistic(p, y).estimate for p in permutations(x)]
        assert effect.test().pvalue == approx(doubled_tail(effect.estimate, others))
    for zero_method in ("wilcox", "pratt"):
        options = {"paired": True, "zero_method": zero_method}
        effect = ol.rank_biserial(x, y, **options)
        flips = product([1, -1], repeat=5)
        others = [ol.rank_biserial((x - y) * flip, 0, **options).estimate for flip in flips]
        assert effect.test().pvalue == approx(doubled_tail(effect.estimate, others))


def test_perfect_tiny_samples_have_the_p_value_that_counting_gives():
    rising = [[1, 2], [3, 4], [5, 6]]
    assert ol.spearman([1, 2, 3], [1, 2, 3]).test().pvalue == approx(2 / 6)
    assert ol.superiority_aapd(rising).test().pvalue == approx(6 / 90)
    assert ol.superiority_aapd(rising, paired=True).test().pvalue == approx(6 / 36)
    assert ol.superiority([4, 5, 6], [1, 2, 3]).test("brunner_munzel").pvalue == approx(2 / 20)
    assert ol.superiority([2, 3, 4], [1]).test().pvalue == approx(2 / 4)
    assert ol.rank_biserial([2, 1], [1, 1], paired=True).test().pvalue == 1
    assert ol.superiority_aad([[1, 1], [2, 1], [3, 1]], paired=True).test().pvalue == 1


@pytest.mark.parametrize("method", ["mann_whitney", "brunner_munzel"])
@pytest.mark.parametrize(("m", "n", "share"), [(10, 100, 0.1), (12, 60, 0.35), (30, 300, 0.05)])
def test_a_true_null_is_seldom_rejected_when_nearly_everyone_says_no(method, m, n, share):
    size = 0
    for i, j in product(range(m + 1), range(1, n + 1)):
        if (chance := stats.binom.pmf([i, j], [m, n], share).prod()) > 1e-3:
            effect = ol.superiority(np.arange(m) < i, np.arange(n) < j)
            size += chance * (effect.test(method).pvalue < 0.05)
    assert size <= 0.05


def test_lopsided_tables_get_fishers_p_value():
    for table in ([[19, 0], [0, 1]], [[300, 0], [9, 1]], [[900, 60], [30, 8]]):
        expected = 2 * stats.fisher_exact(table, alternative="greater").pvalue
        for statistic in (ol.spearman, ol.gamma):
            assert statistic(table).test().pvalue == approx(expected)


@np.errstate(divide="ignore")
def test_the_studentised_permutation_agrees_with_scipys():
    x, y = [1, 2, 2, 5, 5, 5], [1, 1, 2, 3, 3]
    expected = stats.permutation_test(
        (x, y), lambda x, y, axis: stats.brunnermunzel(x, y, distribution="normal", axis=axis)[0]
    ).pvalue
    assert ol.superiority(x, y).test("brunner_munzel").pvalue == approx(expected)


def counted_p(ranks, observed, size=None):
    """Count, in whole numbers, the subsets of ranks (of one size, if given) with each sum."""
    ways = Counter({(0, 0): 1})
    for rank in ranks:
        ways += {(k + bool(size), total + rank): count for (k, total), count in ways.items()}
    ways = {total: count for (k, total), count in ways.items() if k == (size or 0)}
    below = sum(count for total, count in ways.items() if total <= observed)
    above = sum(count for total, count in ways.items() if total >= observed)
    return min(1, 2 * min(below, above) / sum(ways.values()))


SIX = [1, 2, 3, 4, 14, 15]


@pytest.mark.parametrize(
    ("x", "y", "expected"),
    [
        (SIX, np.setdiff1d(range(1, 21), SIX), approx(0.0507, abs=5e-5)),
        (range(201, 207), range(1, 41), approx(2 / math.comb(46, 6))),
        ([3000], range(1500), approx(2 / 1501)),
        ([1] * 3, [0] * 100_000 + [1] * 5, approx(2 * math.comb(8, 3) / math.comb(100_008, 3))),
    ],
)
def test_mann_whitney_is_exact_and_the_same_both_ways_round(x, y, expected):
    found, swapped = ol.superiority(x, y).test(), ol.superiority(y, x).test()
    assert (found.pvalue, found.method) == (expected, "exact")
    assert swapped.pvalue == found.pvalue


@pytest.mark.parametrize("seed", range(25))
def test_tied_rank_sums_agree_with_counting(seed):
    rng = np.random.default_rng(seed)
    shares = rng.dirichlet(np.ones(rng.integers(2, 9)))
    x, y = (rng.choice(len(shares), rng.integers(1, 16), p=shares) for _ in range(2))
    x[0], y[0] = rng.permutation(2)
    ranks = stats.rankdata(np.append(x, y))
    expected = counted_p(ranks, ranks[: len(x)].sum(), len(x))
    assert ol.superiority(x, y).test().pvalue == approx(expected, rel=1e-10)


@pytest.mark.parametrize("zeros", [0, 3, 900])
@pytest.mark.parametrize("seed", range(6))
def test_tied_signed_ranks_agree_with_counting(seed, zeros):
    moved = np.random.default_rng(seed).choice([-4, -2, -1, -1, 1, 1, 1, 2, 3], 2 + 5 * seed)
    changes = np.append(moved, np.zeros(zeros))
    for zero_method, kept in [("wilcox", moved), ("pratt", changes)]:
        ranks = stats.rankdata(np.abs(kept))[: len(moved)]
        positive = ranks[moved > 0].sum()
        found = ol.rank_biserial(changes, 0, paired=True, zero_method=zero_method).test()
        assert (found.statistic, found.method) == (positive, "exact")
        assert found.pvalue == approx(counted_p(ranks, positive), rel=1e-10)
        swapped = ol.rank_biserial(-changes, 0, paired=True, zero_method=zero_method).test()
        assert swapped.pvalue == found.pvalue


@pytest.mark.parametrize(("rises", "falls"), [(15, 6), (2600, 2400)])
def test_changes_of_one_size_get_the_sign_tests_p(rises, falls):
    found = ol.rank_biserial([1] * rises + [-1] * falls, 0, paired=True).test()
    assert found.pvalue == approx(stats.binomtest(rises, rises + falls).pvalue)


def test_untied_scores_get_scipys_exact_p():
    x, y = np.random.default_rng(5).normal([[0.8], [0]], size=(2, 45))
    expected = stats.mannwhitneyu(x, y, method="exact").pvalue
    assert ol.superiority(x, y).test().pvalue == approx(expected)
    expected = stats.wilcoxon(x, y, method="exact").pvalue
    assert ol.rank_biserial(x, y, paired=True).test().pvalue == approx(expected)


def test_u_is_the_a_of_other_software_and_its_p_is_near_scipys():
    cases = json.loads((Path(__file__).parent / "peer-values.json").read_text(encoding="utf-8"))
    cases = [x for x in cases if x["function"] == "superiority" and not x["kwargs"]]
    assert len(cases) > 5
    for case in cases:
        x, y = case["args"]
        found = ol.superiority(x, y).test()
        assert found.statistic == approx(case["estimate"] * len(x) * len(y))
        if min(len(x), len(y)) >= 10:
            assert found.pvalue == approx(stats.mannwhitneyu(x, y).pvalue, abs=0.02)


def test_a_tiny_group_among_too_many_scores_to_count_is_permuted():
    # The mean of two uniform scores is in the top 5% of the range with a chance of 0.5%.
    x, y = [18_999.5, 19_000.5], np.arange(20_000)
    found = ol.superiority(x, y).test()
    assert (found.pvalue, found.method) == (approx(0.01, abs=0.003), "20,000 random permutations")


def test_a_yes_or_no_variable_gets_mann_and_whitneys_p():
    scores, is_top = np.arange(1501), np.arange(1501) == 1500
    for statistic in (ol.spearman, ol.tau_b):
        assert statistic(scores, is_top).test().pvalue == approx(2 / 1501)


def test_random_permutations_are_near_the_exact_answer():
    x, y = np.random.default_rng(5).normal(size=(2, 12))
    found = ol.tau_b(x, x + y).test()
    assert found.method == "20,000 random permutations"
    expected = stats.kendalltau(x, x + y, method="exact").pvalue
    assert found.pvalue == approx(expected, abs=4 * math.sqrt(2 * expected / 20_000))


@pytest.mark.parametrize("statistic", [ol.spearman, ol.tau_b])
def test_a_permuted_correlation_ignores_the_order_of_cases_variables_and_scales(statistic):
    x, y = ratings(3, 2, 17)
    forms = [(x, y), (y, x), (x[::-1], y[::-1]), (-x, y), (-y, -x)]
    found = [statistic(*form).test() for form in forms]
    assert found[0].method == "20,000 random permutations"
    assert len({test.pvalue for test in found}) == 1


@pytest.mark.parametrize(
    ("k", "paired", "method"), [(3, False, None), (3, True, None), (2, False, "brunner_munzel")]
)
def test_a_permuted_comparison_ignores_the_order_of_groups_and_cases(k, paired, method):
    groups = np.random.default_rng(4).integers(0, 30, (k, 9))
    forms = [groups, groups[::-1], np.roll(groups, 1, axis=0), groups[:, ::-1]]
    found = [ol.superiority_aapd(list(form), paired=paired).test(method) for form in forms]
    assert found[0].method == "20,000 random permutations"
    assert len({test.pvalue for test in found}) == 1


@pytest.mark.parametrize(
    ("x", "y"), [([1, 2, 3, 4, 5], [1, 3, 2, 4, 5]), (np.arange(300) < 3, np.arange(300) % 90 == 0)]
)
def test_the_t_test_warns_where_it_is_far_out(x, y):
    with pytest.warns(UserWarning, match=r"Use ol.spearman\(x, y\).test\(\)") as caught:
        p = ol.spearman_test(x, y).pvalue
    assert caught[0].filename == __file__
    assert p == approx(stats.spearmanr(x, y).pvalue)
    assert p < 0.05 < ol.spearman(x, y).test().pvalue


def test_a_p_at_its_floor_is_shown_as_a_bound():
    scores = np.arange(18)
    for effect in (ol.spearman(scores, scores), ol.superiority_aad(np.split(np.arange(27), 3))):
        assert effect.test().at_floor
        assert "p < 0.0001 (20,000 random permutations)" in repr(effect.test())
    assert not ol.spearman(scores, scores % 5).test().at_floor
    assert not ol.superiority(scores + 20, scores).test().at_floor
    assert "p = 0.250" in repr(ol.RankTest("A test", "U", 3.0, None, 0.25, "None.", "exact"))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ol.superiority([1, 2], [3], weights=[[1, 2], [1]]).test(), "fits A.*weighted"),
        (lambda: ol.cohens_d(*PAIN).test(), "not from their ranks"),
        (lambda: ol.superiority_from_u(20, 4, 6).test(), "recovered from print"),
        (lambda: ol.superiority(*PAIN).test("sign"), "'mann_whitney' or 'brunner_munzel'"),
        (lambda: ol.superiority([1, 1], [1]).test(), "nothing to test"),
        (lambda: ol.superiority([1, 2], [1, 2], paired=True).test(), "nothing to test"),
        (lambda: ol.superiority([1, 2], [1]).test("brunner_munzel"), "two cases in each"),
        (lambda: ol.gamma([[10**8, 1], [1, 1]]).test(), "limit of 5,000,000"),
    ],
)
def test_where_no_test_fits_it_says_why(call, message):
    with pytest.raises(ValueError, match=message):
        call()
