"""Strata, clusters and weighted correlations, against R's `sanon`, SciPy and brute force."""

import math
import pickle
from functools import partial
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from scipy import special, stats

import ordlib as ol

TRIAL = ol.datasets.respiratory_full()
ARMS = {"by": "treatment", "order": ["A", "P"]}
VISITS = ["visit1", "visit2", "visit3", "visit4"]
CORRELATIONS = [ol.spearman, ol.tau_a, ol.tau_b, ol.tau_c, ol.gamma, ol.somers_d]


def agreeableness():
    items = ["A1", "A2", "A3", "A4", "A5"]
    answers = pd.DataFrame(ol.datasets.agreeableness()).dropna(subset=items)
    return ol.split(answers.assign(A1=7 - answers["A1"]), items, by="gender", order=[2, 1])


def arthritis():
    trial, levels = ol.datasets.arthritis(), ol.datasets.ARTHRITIS_IMPROVED
    order = ["Treated", "Placebo"]
    return ol.split(trial, "improved", by="treatment", order=order, levels=levels, strata="sex")


@pytest.mark.parametrize(
    ("groups", "a", "error"),  # from sanon 1.6
    [
        (partial(ol.split, TRIAL, "visit1", **ARMS), 0.592430, 0.051973),
        (partial(ol.split, TRIAL, "visit1", strata="baseline", **ARMS), 0.626164, 0.049966),
        (partial(ol.split, TRIAL, VISITS, **ARMS), 0.646321, 0.042103),
        (arthritis, 0.722969, 0.050266),
        (agreeableness, 0.58969, 0.00763),
    ],
)
def test_estimates_and_errors_match_sanon(groups, a, error):
    effect = ol.superiority(groups())
    assert effect.estimate == pytest.approx(a, abs=5e-6)
    assert ol.rank_biserial(groups()).estimate == pytest.approx(2 * a - 1, abs=1e-5)
    # sanon's error is a large-sample formula, and the jackknife's is known to be a little larger.
    assert 1 <= effect.confidence_interval(method="jackknife").standard_error / error <= 1.04


def sample(seed, n=60):
    rng = np.random.default_rng(seed)
    cluster = rng.integers(14, size=n)
    x = rng.integers(4, size=n) + cluster % 3
    return pd.DataFrame(
        {
            "x": x if seed % 2 else x + rng.random(n),
            "y": x // 2 + rng.integers(4, size=n),
            "first": cluster < 7 if seed % 3 else rng.random(n) < 0.5,
            "stratum": rng.choice(list("abcdefg"[: 2 + seed]), size=n),
            "cluster": cluster,
            "weight": rng.integers(1, 5, size=n),
        }
    )


def van_elteren(cases):
    values, weights = [], []
    for _, stratum in cases.groupby("stratum"):
        x, y = stratum.x[stratum["first"]], stratum.x[~stratum["first"]]
        if len(x) and len(y):
            values.append(stats.mannwhitneyu(x, y).statistic / (len(x) * len(y)))
            weights.append(len(x) * len(y) / (len(stratum) + 1))
    return np.average(values, weights=weights)


def of_groups(statistic, cases, **columns):
    return statistic(ol.split(cases, "x", by="first", order=[True, False], **columns))


DESIGNS = {
    "A": partial(of_groups, ol.superiority),
    "weighted A": partial(of_groups, ol.superiority, weights="weight"),
    "A in strata": partial(of_groups, ol.superiority, strata="stratum"),
    "rank-biserial": partial(of_groups, ol.rank_biserial),
    **{
        name: lambda cases, clusters=None, f=f: f(
            cases.x, cases.y, clusters=clusters and cases[clusters]
        )
        for name, f in {
            "paired A": partial(ol.superiority, paired=True),
            "paired rank-biserial": partial(ol.rank_biserial, paired=True),
            **{f.__name__: f for f in CORRELATIONS if f is not ol.tau_c},  # whose m can change
        }.items()
    },
}


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("design", DESIGNS)
def test_the_jackknife_is_that_of_leaving_each_cluster_out(design, seed):
    cases, of = sample(seed), DESIGNS[design]
    values = np.array([of(cases[cases.cluster != g]).estimate for g in set(cases.cluster)])
    squares, g = (values - values.mean()) ** 2, len(values)
    error = math.sqrt((g - 1) / g * squares.sum())
    df = min(g - 1, 1.5 * squares.sum() ** 2 / (squares**2).sum())

    effect = of(cases, clusters="cluster")
    interval = effect.confidence_interval(0.9)
    assert effect.estimate == pytest.approx(of(cases).estimate)
    assert (interval.method, interval.standard_error) == ("jackknife", pytest.approx(error))
    value, t = effect.estimate, stats.t.ppf([0.05, 0.95], df)
    if "A" in design:
        limits = special.expit(special.logit(value) + t * error / (value * (1 - value)))
    else:
        limits = np.tanh(np.arctanh(value) + t * error / (1 - value**2))
    assert list(interval) == pytest.approx(limits, abs=1e-6)


@pytest.mark.parametrize("seed", range(6))
def test_strata_follow_van_elteren_and_the_jackknife_leaves_out_cases(seed):
    cases = sample(seed, n=24)
    effect = DESIGNS["A in strata"](cases)
    cases = cases[cases.groupby("stratum")["first"].transform("nunique") == 2]
    assert (effect.n, effect.n_uncompared) == (len(cases), 24 - len(cases))
    assert effect.estimate == pytest.approx(van_elteren(cases))
    values = [van_elteren(cases.drop(row)) for row in cases.index]
    error = math.sqrt((len(cases) - 1) * np.var(values))
    assert effect.confidence_interval().standard_error == pytest.approx(error)


@pytest.mark.filterwarnings("ignore::ordlib.IntervalWarning")
@pytest.mark.parametrize("design", DESIGNS)
@pytest.mark.parametrize("is_extreme", [False, True])
def test_the_p_value_is_the_level_at_which_the_interval_reaches_the_null(design, is_extreme):
    cases = sample(1, n=40)
    if is_extreme:
        cases = cases.assign(x=cases.y + 10 + 10 * cases["first"])
    effect, null = DESIGNS[design](cases, clusters="cluster"), 0.5 if "A" in design else 0
    interval = effect.confidence_interval(1 - effect.test().pvalue)
    assert min(abs(limit - null) for limit in interval) == pytest.approx(0, abs=1e-5)


def test_groups_that_do_not_overlap_get_the_binomial_limit():
    clusters = [np.arange(60) // 5, 12 + np.arange(100) // 5]
    effect = ol.superiority([4, 5] * 30, [1, 2] * 50, clusters=clusters)
    with pytest.warns(ol.IntervalWarning, match="no variation"):
        interval = effect.confidence_interval()
    assert list(interval) == pytest.approx([stats.binomtest(12, 12).proportion_ci().low, 1])


def test_nothing_but_ties_still_has_an_interval():
    effect = ol.superiority([3] * 40, 3, paired=True, clusters=np.arange(40) // 2)
    with pytest.warns(ol.IntervalWarning, match="no variation"):
        low, high = effect.confidence_interval()
    assert low < 0.45 and high == pytest.approx(1 - low)


def test_a_group_in_one_cluster_tells_us_nothing():
    effect = ol.superiority([3, 4, 5] * 4, [1, 2, 3] * 4, clusters=[["a"] * 12, range(12)])
    with pytest.warns(ol.IntervalWarning, match="single case or cluster"):
        assert effect.confidence_interval() == (0, 1)


def test_fewer_than_ten_clusters_warn():
    cases = sample(3)
    effect = ol.spearman(cases.x, cases.y, clusters=cases.cluster % 9)
    for use in (effect.confidence_interval, effect.test):
        with pytest.warns(ol.IntervalWarning, match="only 9 clusters"):
            use()


def test_so_does_a_group_in_two_clusters():
    effect = ol.superiority([1, 3, 2, 4], [1, 2, 3] * 4, clusters=[list("aabb"), range(12)])
    with pytest.warns(ol.IntervalWarning, match="a group in only 2"):
        effect.confidence_interval()


@pytest.mark.filterwarnings("error")
def test_ten_clusters_do_not_and_the_effect_pickles():
    cases = sample(3)
    effect = ol.spearman(cases.x, cases.y, clusters=cases.cluster % 10)
    assert pickle.loads(pickle.dumps(effect)).confidence_interval() == effect.confidence_interval()


def test_swapping_groups_and_shuffling_rows_mirrors_the_interval():
    columns = {"strata": "baseline", "by": "treatment"}
    shuffled = pd.DataFrame(TRIAL).sample(frac=1, random_state=1)
    one = ol.superiority(ol.split(TRIAL, VISITS, order=["A", "P"], **columns))
    other = ol.superiority(ol.split(shuffled, VISITS, order=["P", "A"], **columns))
    low, high = other.confidence_interval()
    assert list(one.confidence_interval()) == pytest.approx([1 - high, 1 - low])


def test_the_line_says_what_was_compared():
    within = ol.superiority(ol.split(TRIAL, "visit1", strata="baseline", **ARMS))
    assert repr(within) == "A = 0.626 (n = 108, 4 strata, 3 in strata with one group, A against P)"
    together = ol.superiority(ol.split(TRIAL, VISITS, **ARMS))
    assert repr(together) == "A = 0.646 (n = 444, 4 strata, 111 clusters, A against P)"


def test_every_way_of_giving_strata_agrees():
    frame = pd.DataFrame(TRIAL)
    active, placebo = frame.query("treatment == 'A'"), frame.query("treatment == 'P'")
    groups = ol.split(TRIAL, "visit1", strata="sex", **ARMS)
    by_key = {"P": placebo.sex.tolist(), "A": active.sex.astype("category")}
    effects = [
        ol.superiority(groups["A"], groups["P"]),
        ol.superiority(groups["A"][::-1], groups["P"][:]),
        ol.superiority(pickle.loads(pickle.dumps(groups))),
        ol.superiority(active.visit1, placebo.visit1, strata=[active.sex, placebo.sex]),
        ol.superiority(ol.split(TRIAL, "visit1", **ARMS), strata=by_key),
        ol.superiority(frame.groupby("treatment").visit1, strata=frame.groupby("treatment").sex),
    ]
    expected = van_elteren(
        frame.assign(x=frame.visit1, stratum=frame.sex, first=frame.treatment == "A")
    )
    assert [effect.estimate for effect in effects] == pytest.approx([expected] * len(effects))


def test_sorted_scores_do_not_keep_strata_that_no_longer_fit():
    groups = ol.split(TRIAL, "visit1", strata="baseline", **ARMS)
    with pytest.raises(ValueError, match="strata"):
        ol.superiority(np.sort(groups["A"]), groups["P"])


def test_arithmetic_keeps_the_clusters_and_sorting_in_place_is_refused():
    groups = ol.split(TRIAL, VISITS, **ARMS)
    low, high = ol.superiority(groups).confidence_interval()
    mirrored = ol.superiority({arm: 4 - scores for arm, scores in groups.items()})
    assert list(mirrored.confidence_interval()) == pytest.approx([1 - high, 1 - low])
    assert ol.superiority(groups["A"] >= 3, groups["P"] >= 3).methods == ("jackknife",)
    with pytest.raises(ValueError, match="read-only"):
        groups["A"].sort()


@pytest.mark.parametrize("role", ["clusters", "weights"])
def test_a_missed_visit_drops_its_case_alone(role):
    rows = {"id": [3, 1, 1, 2, 2], "week": [0, 0, 1, 0, 1], "pain": [1, 3, 2, 2, 1]}
    groups = ol.split(rows | {"c": rows["id"]}, "pain", by="week", case="id", **{role: "c"})
    effect = ol.superiority(groups, paired=True)
    assert (effect.estimate, effect.n, effect.n_missing) == (1, 2, 1)


def test_strata_spelt_two_ways_are_doubted():
    with pytest.warns(UserWarning, match="capitals or spacing"):
        ol.superiority([1, 2, 3], [2, 3, 4], strata=[["F", "f ", "M"], ["F", "F", "M"]])


def test_repeated_measures_carry_their_clusters():
    cases = sample(1).reset_index()
    rows = cases.melt(["index", "cluster"], ["x", "y"]).sample(frac=1, random_state=1)
    groups = ol.split(
        rows, "value", by="variable", order=["x", "y"], case="index", clusters="cluster"
    )
    direct = ol.superiority(cases.x, cases.y, paired=True, clusters=cases.cluster)
    found = ol.superiority(groups, paired=True).confidence_interval()
    assert list(found) == pytest.approx(list(direct.confidence_interval()))


def test_a_row_that_stands_for_several_people_is_several_clusters():
    rows = sample(1, n=12)
    counted = ol.split(rows, ["x", "y"], by="first", counts="weight")
    listed = ol.split(rows.loc[rows.index.repeat(rows.weight)], ["x", "y"], by="first")
    one, other = (ol.superiority(groups).confidence_interval() for groups in (counted, listed))
    assert list(one) == pytest.approx(list(other))


@pytest.mark.parametrize("role", ["strata", "clusters"])
@pytest.mark.parametrize("gap", [None, np.nan, " "])
def test_a_missing_stratum_or_cluster_drops_the_case_and_counts_it(role, gap):
    cases = sample(1).astype({"stratum": object})
    whole = of_groups(ol.superiority, cases[3:], **{role: "stratum"})
    cases.loc[:2, "stratum"] = gap
    effect = of_groups(ol.superiority, cases, **{role: "stratum"})
    assert (effect.estimate, effect.n, effect.n_missing) == (whole.estimate, whole.n, 3)
    with pytest.raises(ValueError, match="missing"):
        of_groups(partial(ol.superiority, nan_policy="raise"), cases, **{role: "stratum"})


X, ONES = [1, 2, 3, 4], [1, 1, 2, 2]
CARRYING = partial(ol.split, TRIAL, "visit1", **ARMS)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: ol.superiority(X, X, paired=True, strata=ONES), "strata.*paired"),
        (lambda: ol.rank_biserial(X, X, paired=True, strata=ONES), "strata.*paired"),
        (lambda: ol.superiority(CARRYING(strata="sex", weights="age")), "strata.*weights"),
        (lambda: ol.superiority_aapd(CARRYING(strata="sex")), "strata.*not support"),
        (lambda: ol.cohens_d(CARRYING(clusters="age")), "clusters.*not support"),
        (lambda: ol.rank_biserial(CARRYING(weights="age")), "weights.*not support"),
        (lambda: ol.superiority(CARRYING(strata="sex"), strata=[X, X]), "strata.*twice"),
        (lambda: ol.tau_c(X, X, bound="exact", clusters=ONES), "exact.*clusters"),
        (lambda: ol.tau_c(X, X, bound="exact", weights=ONES), "exact.*weights"),
        (lambda: ol.gamma([[3, 1], [1, 3]], clusters=ONES), "clusters.*table"),
        (lambda: ol.spearman([[3, 1], [1, 3]], weights=ONES), "weights.*table"),
        (lambda: ol.split(TRIAL, VISITS, case="age", **ARMS), "Several columns.*case"),
        (lambda: ol.superiority(X, X, strata=[[1] * 4, [2] * 4]), "No stratum"),
        (lambda: ol.superiority(X, X, clusters=ONES), "one for each group"),
        (lambda: ol.superiority(CARRYING(strata="sex")).confidence_interval(method="bca"), "jackk"),
        (lambda: ol.superiority(CARRYING(strata="sex")).test("mann_whitney"), "jackknife"),
    ],
)
def test_what_is_not_supported_is_refused_by_name(call, words):
    with pytest.raises(ValueError, match=words):
        call()


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("statistic", [f for f in CORRELATIONS if f is not ol.tau_a])
def test_whole_weights_give_the_estimate_of_repeated_cases(statistic, seed):
    cases = sample(seed)
    cases.loc[cases.y == cases.y.max(), "weight"] = 0  # so that a whole level counts for nothing
    repeated = cases.loc[cases.index.repeat(cases.weight)]
    effect = statistic(cases.x, cases.y, weights=cases.weight / 7)
    assert (effect.estimate, effect.n) == (
        pytest.approx(statistic(repeated.x, repeated.y).estimate),
        60,
    )


def test_weighted_tau_a_counts_each_pair_by_the_product_of_its_weights():
    pairs = list(combinations(sample(1).itertuples(), 2))
    signs = [np.sign((a.x - b.x) * (a.y - b.y)) for a, b in pairs]
    expected = np.average(signs, weights=[a.weight * b.weight for a, b in pairs])
    cases = sample(1)
    assert ol.tau_a(cases.x, cases.y, weights=cases.weight).estimate == pytest.approx(expected)


@pytest.mark.parametrize("statistic", CORRELATIONS)
def test_weights_leave_no_formula_or_test_that_ignores_them(statistic):
    cases = sample(1)
    effect = statistic(cases.x, cases.y, weights=cases.weight)
    assert set(effect.methods) == {"bca", "percentile", "smoothed", "jackknife", "widened"}
    assert effect.estimate in effect.confidence_interval(rng=1)
    with pytest.raises(ValueError, match="weighted"):
        effect.test()
