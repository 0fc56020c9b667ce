"""`pairwise`, `difference` and `report`."""

import json
from functools import partial

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import stats

import ordlib as ol
from ordlib._measures.reporting import holm

COUNTS = {"X": [31, 14, 8, 2], "I": [50, 9, 4, 3], "F": [24, 13, 14, 2]}
GROUPS = {name: np.repeat(range(4), counts) for name, counts in COUNTS.items()}
TRIAL = pd.DataFrame(ol.datasets.respiratory_full())


def test_pairs_of_groups_match_nparcomp():
    found = ol.report(ol.pairwise(GROUPS), adjust=True, n_resamples=20_000, rng=1)
    assert found["name"] == ["X vs I", "X vs F", "I vs F"]
    assert found["estimate"] == pytest.approx([0.5937, 0.4305, 0.3449], abs=5e-5)
    # nparcomp 3.0 uses the pairs' correlations and the logit scale, so its limits differ a little.
    assert found["low"] == pytest.approx([0.4884, 0.3173, 0.2485], abs=0.016)
    assert found["high"] == pytest.approx([0.6910, 0.5516, 0.4561], abs=0.016)


def test_a_frame_of_variables_gives_the_correlation_matrix_pair_by_pair():
    items = pd.DataFrame(ol.datasets.agreeableness())[["A1", "A2", "A3"]]
    matrix, found = items.corr("spearman"), ol.pairwise(items, ol.spearman)
    assert list(found) == [("A1", "A2"), ("A1", "A3"), ("A2", "A3")]
    for (first, second), effect in found.items():
        assert effect.estimate == pytest.approx(matrix.loc[first, second])
        assert effect.n == len(items[[first, second]].dropna())


@pytest.mark.parametrize("role", ["strata", "clusters", "weights"])
def test_each_pair_gets_its_own_groups_companions(role):
    split = partial(ol.split, TRIAL, by="baseline", order=[1, 2, 3])
    direct = ol.superiority(split("visit1", order=[1, 3], **{role: "age"}))
    carried = ol.pairwise(split("visit1", **{role: "age"}))
    given = ol.pairwise(split("visit1"), **{role: split("age", order=[3, 2, 1])})
    assert repr(carried[1, 3]) == repr(given[1, 3]) == repr(direct)


def test_options_reach_the_statistic_and_lists_are_numbered():
    visits = [TRIAL.visit1, TRIAL.visit2, TRIAL.visit3]
    found = ol.pairwise(visits, ol.rank_biserial, paired=True, clusters=TRIAL.age)[0, 2]
    direct = ol.rank_biserial(TRIAL.visit1, TRIAL.visit3, paired=True, clusters=TRIAL.age)
    assert found.confidence_interval() == direct.confidence_interval()
    own = ol.pairwise(visits, lambda x, y: ol.superiority(y, x))
    assert own[0, 1].estimate == ol.superiority(TRIAL.visit2, TRIAL.visit1).estimate


def test_a_pair_with_no_estimate_is_named():
    with pytest.raises(ValueError, match=r"For 'a' and 'c'.*constant"):
        ol.pairwise({"a": [1, 2, 3], "b": [1, 3, 2], "c": [2, 2, 2]}, ol.spearman)


def test_mover_gives_newcombes_interval_for_two_proportions(monkeypatch):
    """Newcombe's example is 56/70 − 48/80, for which Wilson's limits give 0.0524 to 0.3339."""

    def share(k, n):
        effect = ol.superiority([1] * k + [-1] * (n - k), 0, paired=True)
        limits = stats.binomtest(k, n).proportion_ci(method="wilson")
        wilson = ol.Interval(*limits, "wilson", 0.95)
        monkeypatch.setitem(vars(effect), "confidence_interval", lambda *a, **k: wilson)
        return effect

    found = ol.difference(share(56, 70), share(48, 80))
    assert (found.estimate, found.n) == (pytest.approx(0.2), 150)
    assert list(found.confidence_interval()) == pytest.approx([0.0524, 0.3339], abs=5e-5)


def centres():
    for _, rows in TRIAL.groupby("center"):
        yield ol.superiority(ol.split(rows, ["visit1", "visit2"], by="treatment", order=["A", "P"]))


def test_swapping_the_effects_mirrors_their_difference():
    one, other = centres()
    low, high = ol.difference(one, other).confidence_interval()
    assert list(ol.difference(other, one).confidence_interval()) == pytest.approx([-high, -low])


def test_a_difference_refuses_what_it_cannot_compare():
    a, unsigned = ol.superiority([1, 2], [1, 3]), partial(ol.superiority_aapd, GROUPS)
    for first, second, words in [
        (a, ol.rank_biserial([1, 2], [1, 3]), "one statistic"),
        (a, a, "separate samples"),
        (unsigned(), unsigned(), "no sign"),
        (*(ol.superiority({k: GROUPS[k] for k in ks}) for ks in ("XI", "IX")), "same order="),
        (a, 0.5, "pass an Effect"),
    ]:
        with pytest.raises((TypeError, ValueError), match=words):
            ol.difference(first, second)


def test_a_row_is_what_the_effect_gives_by_itself():
    effects = ol.pairwise(GROUPS)
    for adjust, level in ((False, 0.9), (True, 1 - 0.1 / 3)):
        found = ol.report(effects, confidence_level=0.9, adjust=adjust, tests=True, rng=4)
        intervals = [effect.confidence_interval(level, rng=4) for effect in effects.values()]
        assert list(zip(found["low"], found["high"], strict=True)) == intervals
        assert found["method"] == [interval.method for interval in intervals]
        pvalues = [effect.test().pvalue for effect in effects.values()]
        assert found["p"] == (holm(pvalues) if adjust else pvalues)


def test_a_report_shows_which_group_was_first():
    one, other = (ol.superiority({k: GROUPS[k] for k in ks}) for ks in ("XI", "IX"))
    assert repr(ol.report([one], rng=1)).endswith("Groups: X against I.")
    mixed = ol.report([one, other], rng=1)
    assert mixed["groups"] == ["X against I", "I against X"] and "I against X" in repr(mixed)


def test_pairwise_doubts_rows_for_groups_and_will_not_correlate_strangers():
    with pytest.warns(UserWarning, match="more groups than cases"):
        ol.pairwise(TRIAL[["visit1", "visit2"]].to_numpy()[:3], paired=True)
    with pytest.raises(ValueError, match="same cases twice"):
        ol.pairwise(ol.split(TRIAL, "visit1", by="center"), ol.spearman)
    paired = partial(ol.superiority, paired=True)
    assert ol.pairwise([TRIAL.visit1, TRIAL.visit2], paired, clusters=TRIAL.age)[0, 1].n == 111


def test_holms_p_values_are_those_of_closed_testing():
    pvalues = np.random.default_rng(1).random(6) ** 3
    subsets = [np.flatnonzero([mask >> i & 1 for i in range(6)]) for mask in range(1, 64)]
    closed = [max(min(1, len(s) * pvalues[s].min()) for s in subsets if i in s) for i in range(6)]
    assert holm([None, *pvalues]) == [None, *map(pytest.approx, closed)]


@pytest.mark.filterwarnings("error")
def test_a_row_says_why_it_has_no_interval_or_test_and_the_table_exports():
    effects = {
        "ordinary": ol.superiority(GROUPS["X"], GROUPS["I"]),
        "apart": ol.superiority([4, 5, 6], [1, 2, 3]),
        "<b>bare</b>": ol.Effect("A", 0.6, 10, 0),
        "centres": ol.difference(*centres()),
    }
    found = ol.report(effects, tests=True, rng=1)
    assert [low is None for low in found["low"]] == [False, False, True, False]
    assert [p is None for p in found["p"]] == [False, False, True, True]
    assert found["note"][0] == "" and "newcombe" in found["note"][1]
    assert "no interval" in found["note"][2] and "two effects" in found["note"][3]
    assert found["note"][3] in repr(found) and "<b>" not in found._repr_html_()
    assert json.loads(json.dumps(found, allow_nan=False)) == found
    assert pl.DataFrame(found).to_dict(as_series=False) == found
    frame = pd.DataFrame(found)
    assert list(frame.select_dtypes("number")) == ["estimate", "low", "high", "n", "missing", "p"]
    assert "0.594" in frame.to_latex(float_format="%.3f")


@pytest.mark.parametrize(
    ("effects", "options", "words"),
    [
        ({}, {}, "empty"),
        ({"a": 0.5}, {}, "float in row 'a'"),
        ([ol.pairwise(GROUPS)], {}, "join dicts"),
        (ol.pairwise(GROUPS), {"adjust": "holm"}, "True or False"),
        (ol.pairwise(GROUPS), {"n_resamples": 0}, "n_resamples"),
        (ol.pairwise(GROUPS), {"rng": "seed"}, "rng"),
        (ol.pairwise(GROUPS), {"confidence_level": 95}, "confidence_level"),
    ],
)
def test_bad_arguments_are_errors_and_not_notes(effects, options, words):
    with pytest.raises((TypeError, ValueError), match=words):
        ol.report(effects, **options)
