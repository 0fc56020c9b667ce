"""The default interval: BCa where that can be trusted, and otherwise one that covers."""

import warnings
from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import ordlib as ol
from ordlib.simulation import Independent, Paired, coverage

ASSOCIATIONS = [ol.tau_a, ol.tau_b, ol.tau_c, ol.gamma, ol.somers_d, ol.spearman]
ASSOCIATIONS += [partial(ol.tau_c, bound="exact")]
ALIKE = [[3, 4, 2, 3, 5, 3], [1, 5, 2, 2, 5, 5], [4, 4, 2, 5, 4, 2]]
RARE = [[48, 6], [6, 0]]
NORMAL = stats.norm.ppf((np.arange(2000) + 0.5) / 2000)

score = st.integers(0, 4)
group = st.lists(score, min_size=1, max_size=14).map(np.array)
cases = st.lists(st.tuples(score, score, score, st.integers(1, 5)), min_size=2, max_size=20)
columns = cases.map(lambda rows: np.array(rows).T)


def default(effect, level=0.95):
    with warnings.catch_warnings(action="ignore", category=ol.IntervalWarning):
        return effect.confidence_interval(level, n_resamples=200, rng=1)


def trusted():
    voters, rng = ol.datasets.anes(), np.random.default_rng(1)
    own, party = voters["selfLR"], voters["PID"]
    x, y = rng.normal(size=600) + rng.normal([[0.5], [0]], size=(2, 600))
    return [
        ol.spearman(own, party),
        ol.tau_c(ol.datasets.eye_grades("male"), bound="exact"),
        ol.superiority(own, voters["DoleLR"], paired=True),
        ol.superiority_aad([own[party == level] for level in (0, 1, 6)]),
        ol.spearman(x, y),
        ol.superiority(x, y, weights=rng.uniform(1, 2, (2, 600))),
        ol.superiority_aapd([x + 1, y, y - 1]),
    ]


@pytest.mark.parametrize("effect", trusted(), ids=repr)
def test_it_is_bca_to_the_last_digit_where_that_can_be_trusted(effect):
    found, bca = (effect.confidence_interval(method=m, rng=1) for m in (None, "bca"))
    assert (found.method, found.reason, *found) == ("bca", None, *bca)


@pytest.mark.parametrize("kind", [np.random.PCG64, np.random.MT19937, np.random.SFC64])
def test_a_widened_interval_keeps_bcas_details_and_leaves_the_generator_as_bca_does(kind):
    one, other = np.random.Generator(kind(1)), np.random.Generator(kind(1))
    found = ol.spearman(RARE).confidence_interval(rng=one)
    bca = ol.spearman(RARE).confidence_interval(method="bca", rng=other)
    assert found.method == "widened" and "rare kind of case" in found.reason
    assert found.low <= bca.low < bca.high < found.high
    for name in ("standard_error", "bias_correction", "acceleration", "bootstrap_distribution"):
        assert np.array_equal(getattr(found, name), getattr(bca, name))
    assert one.random() == other.random()
    assert one.spawn(1)[0].random() == other.spawn(1)[0].random()


@pytest.mark.parametrize("sign", [1, -1])
def test_without_bca_the_generator_moves_as_for_bca_and_then_smoothed(sign):
    effect = ol.superiority([sign] * 8, [0] * 8, paired=True)
    one, other = np.random.default_rng(1), np.random.default_rng(1)
    with pytest.warns(ol.IntervalWarning):
        assert effect.confidence_interval(rng=one).reason.startswith("No BCa interval exists")
        effect.confidence_interval(method="bca", rng=other)
    effect.confidence_interval(method="smoothed", rng=other)
    assert one.random() == other.random()


def test_the_method_that_it_names_gives_the_same_interval():
    found = ol.spearman(RARE).confidence_interval(rng=1)
    assert tuple(ol.spearman(RARE).confidence_interval(method=found.method, rng=1)) == tuple(found)


def test_it_reaches_zero_where_an_exact_test_finds_nothing():
    assert stats.fisher_exact(RARE).pvalue == approx(1)
    for effect in (*(f(RARE) for f in ASSOCIATIONS), ol.spearman([5, 2, 3, 3], [5, 3, 4, 5])):
        low, high = default(effect)
        assert low < 0 < high, effect


@pytest.mark.parametrize(
    ("effect", "null"),
    [
        (ol.superiority_aad(ALIKE), 0.5),
        (ol.superiority_aapd(ALIKE), 0.5),
        (ol.superiority_aapd(ALIKE, paired=True), 0.5),
        (ol.superiority_aad([g * 5 for g in ALIKE], weights=[[1, 2, 3] * 10] * 3), 0.5),
        (ol.rank_eta_squared(*ALIKE[:2]), 0),
    ],
    ids=repr,
)
def test_a_statistic_with_no_sign_can_reach_its_null_value(effect, null):
    low, high = default(effect)
    assert low == null <= effect.estimate < high
    for method in ("bca", "percentile", "smoothed"):
        with pytest.warns(ol.IntervalWarning, match="noise alone|No 'bca'"):
            effect.confidence_interval(method=method, rng=1)


def test_a_named_method_warns_only_where_it_is_known_to_fail():
    eyes = ol.tau_c(ol.datasets.eye_grades("male"), bound="exact")
    with pytest.warns(ol.IntervalWarning, match="kink") as caught:
        eyes.confidence_interval(method="smoothed", rng=1)
    assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error"):
        eyes.confidence_interval(method="bca", rng=1)
        for method in ("bca", "smoothed"):
            trusted()[3].confidence_interval(method=method, rng=1)


def test_a_large_sample_is_still_guarded_against_one_rare_kind_of_case():
    x = np.arange(1000.0)
    y = np.append([0.5, 1.5], -1 - x[2:])  # all but three comparisons go one way
    assert ol.superiority(x, y).confidence_interval(rng=1).method == "widened"
    noise = np.random.default_rng(1).normal(size=(3, 400))
    assert ol.superiority_aad(noise).confidence_interval(rng=1).low == 0.5


@given(columns, st.sampled_from([0.5, 0.95, 0.999]))
def test_it_holds_its_estimate_and_stays_in_range(columns, level):
    *measures, weights = columns
    x, y, _ = measures
    ranges = [(ol.superiority(x, y, weights=[weights, weights[::-1]]), 0)]
    for paired in (False, True):
        ranges += [(ol.superiority_ord(measures, paired=paired), 0)]
        ranges += [(ol.superiority_ik(measures, 1, paired=paired), 0)]
        ranges += [
            (f(measures, paired=paired), 0.5) for f in (ol.superiority_aad, ol.superiority_aapd)
        ]
    if np.ptp(x) and np.ptp(y):
        ranges += [(f(x, y), -1) for f in ASSOCIATIONS] + [(ol.rank_eta_squared(x, y), 0)]
    if (x != y).any():
        ranges += [(ol.rank_biserial(x, y, paired=True), -1)]
    for effect, lowest in ranges:
        low, high = default(effect, level)
        assert lowest <= low <= effect.estimate <= high <= 1 and low < high, effect


@given(group, group, group)
def test_swapping_groups_mirrors_it(x, y, z):
    if len({tuple(sorted(g)) for g in (x, y, z)}) < 3:
        return  # the same data after the swap
    weights = [1 + x % 2, 1 + y % 3]
    for one, other in (
        (ol.superiority(x, y), ol.superiority(y, x)),
        (ol.superiority(x, y, weights=weights), ol.superiority(y, x, weights=weights[::-1])),
        (ol.superiority_ord([x, y, z]), ol.superiority_ord([z, y, x])),
    ):
        low, high = default(other)
        assert tuple(default(one)) == approx((1 - high, 1 - low))
    for unsigned in (ol.superiority_aad, ol.superiority_aapd):
        assert tuple(default(unsigned([x, y, z]))) == approx(tuple(default(unsigned([z, x, y]))))


@given(columns.filter(lambda c: (c[0] != c[1]).any()))
def test_swapping_measures_mirrors_it(columns):
    x, y, _, weights = columns
    for function, middle in (
        (ol.rank_biserial, 0),
        (ol.superiority, 0.5),
        (partial(ol.superiority, weights=weights), 0.5),
    ):
        low, high = default(function(y, x, paired=True))
        mirrored = (2 * middle - high, 2 * middle - low)
        assert tuple(default(function(x, y, paired=True))) == approx(mirrored)


@pytest.mark.parametrize(
    ("population", "n", "statistic"),
    [
        (np.outer([9, 1], [9, 1]), 60, ol.spearman),
        (np.outer([9, 1], [8, 2]), 60, partial(ol.tau_c, bound="exact")),
        ([[0.1, 0.9], [0.6, 0.4]], (10, 100), ol.superiority),
        (Independent([3 * NORMAL + 4.05, NORMAL]), (10, 100), ol.superiority),
        (np.ones((4, 5)), [25] * 4, ol.superiority_aad),
    ],
    ids=["rare symptoms", "one empty cell", "yes or no", "unequal spreads", "equal groups"],
)
def test_it_covers_where_bca_does_not(population, n, statistic):
    found = coverage(population, n, statistic=statistic, n_samples=200, n_resamples=400, rng=1)
    assert found["bca"].rate < 0.87 and found["default"].rate > 0.92


def test_it_allows_for_a_rare_kind_of_case_that_is_also_heavy():
    kinds = np.repeat([[1, -1, 1, -1, 0, 0], [4, 4, 1, 1, 4, 1]], [2, 2, 3, 3, 12, 78], axis=1)
    population = Paired([kinds[0], 0 * kinds[0]], weights=kinds[1])
    options = {"statistic": ol.superiority, "n_samples": 500, "n_resamples": 400, "rng": 1}
    found = coverage(population, 70, **options)
    assert found["bca"].rate < 0.9 and found["default"].rate > 0.93


@pytest.mark.parametrize("statistic", [ol.spearman, ol.tau_b, ol.gamma])
@pytest.mark.parametrize(("n", "most"), [(30, 1.45), (100, 1.25)])
def test_a_strong_clean_correlation_is_not_widened_much(statistic, n, most):
    shares = [4, 8, 14, 24, 25, 16, 9]
    retest = ol.simulation.population(shares, shares, 0.92)
    found = coverage(retest, n, statistic=statistic, n_samples=50, n_resamples=1000, rng=1)
    assert found["default"].mean_width <= most * found["bca"].mean_width


def test_the_imaginary_case_leans_with_the_correlation_whichever_its_sign():
    x = np.arange(20)
    rising, falling = (ol.spearman(x, y).confidence_interval(rng=1) for y in (x ^ 1, -(x ^ 1)))
    smoothed = ol.spearman(x, x ^ 1).confidence_interval(method="smoothed", rng=1)
    assert rising.low > smoothed.low + 0.05
    assert falling.high == approx(-rising.low, abs=0.04)


def test_it_does_not_rest_on_the_last_bit_of_the_correlation(monkeypatch):
    effect, cov = ol.spearman([[3, 3, 0], [0, 3, 1], [0, 0, 3]]), np.cov  # tickets that end in .5
    found = set()
    for error in (1 - 1e-14, 1 + 1e-14):
        errors = np.array([[1, error], [error, 1]])
        monkeypatch.setattr(np, "cov", lambda *x, errors=errors, **k: errors * cov(*x, **k))
        found.add(tuple(effect.confidence_interval(method="widened", rng=1)))
    assert len(found) == 1


def test_two_seeds_seldom_give_different_labels():
    rng, cuts, differ = np.random.default_rng(8), [-1.3, -0.5, 0.5, 1.3], []
    for seed in range(150):
        effect = ol.superiority(*np.digitize(rng.normal([[0.4], [-0.4]], size=(2, 15)), cuts))
        one, other = (effect.confidence_interval(rng=[seed, i]).method for i in (0, 1))
        differ.append(one != other)
    assert np.mean(differ) <= 0.05


def test_the_limits_move_out_gradually():
    """As one case grows heavier, the default passes from BCa to the full span."""
    x, y, shares = NORMAL[25::50] + 0.5, NORMAL[25::50], []
    for weight in np.linspace(1.5, 6, 25):
        effect = ol.superiority(x, y, weights=[np.where(x == x[20], weight, 1), np.ones(40)])
        bca, found, span = (
            np.ptp(tuple(effect.confidence_interval(method=method, rng=1)))
            for method in ("bca", None, "widened")
        )
        shares.append((found - bca) / (span - bca))
    assert shares[0] == 0 and shares[-1] == 1 and np.abs(np.diff(shares)).max() < 0.6


@pytest.mark.parametrize("n", [10, 30, 100, 300])
@pytest.mark.parametrize("expected_ties", [0, 0.5])
def test_paired_a_covers_where_two_or_three_losses_are_expected(n, expected_ties):
    samples = np.array([(n - i - j, i, j) for i in range(11) for j in range(4) if i + j <= n])
    samples = samples if expected_ties else samples[samples[:, 2] == 0]
    effects = (ol.superiority(np.repeat([1, -1, 0], counts), 0, paired=True) for counts in samples)
    with warnings.catch_warnings(action="ignore", category=ol.IntervalWarning):
        limits = [[tuple(e.confidence_interval(rng=seed)) for seed in range(4)] for e in effects]
    low, high = np.transpose(limits)  # a row for each seed, and a column for each sample
    for expected_losses in np.arange(2.005, 3.1, 0.03):
        loss, tie = expected_losses / n, expected_ties / n
        a = 1 - loss - tie / 2
        chances = stats.multinomial.pmf(samples, n, [1 - loss - tie, loss, tie])
        assert chances @ ((low <= a) & (a <= high)).mean(axis=0) >= 0.93, expected_losses


@pytest.mark.parametrize("statistic", [ol.cohens_d, ol.point_biserial, ol.common_language])
def test_a_measure_built_on_means_warns_of_heavy_tails(statistic):
    normal = stats.norm.ppf((np.arange(30) + 0.5) / 30)
    for method in (None, "bca"):
        with pytest.warns(ol.IntervalWarning, match="heavy tails") as caught:
            statistic(np.exp(normal + 1), np.exp(normal)).confidence_interval(method=method, rng=1)
        assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error"):
        statistic(10 * normal + 3, normal).confidence_interval(rng=1)
        ol.rank_d(np.exp(normal + 1), np.exp(normal)).confidence_interval(rng=1)
