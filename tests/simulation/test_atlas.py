"""The atlas holds the hard cases that it claims to, and the default passes on them."""

import numpy as np
import pandas as pd
import pytest

from ordlib.simulation import study_results
from ordlib.simulation._atlas import FAMILIES

# The seeds of the populations that are under the bar, and why.
KNOWN_MISSES = {
    20015: "Spearman, 11 heaped cases: no imaginary case lands in a category that nobody chose.",
    20579: "Rank eta squared, yes or no: one group expects under three noes, and BCa is too short.",
}


def results(design):
    found = pd.DataFrame(study_results(design))
    return found.assign(family=found["population"].str.partition(":")[0]).set_index("seed")


@pytest.fixture(scope="module")
def atlas():
    return dict(list(results("atlas").groupby("method")))


@pytest.mark.parametrize("family", FAMILIES)
def test_a_family_has_sixty_populations_of_every_kind(atlas, family):
    rows = atlas["default"].query("family == @family")
    assert len(rows) == 60 and set(rows["n_samples"]) == {1000}
    is_strong = family == "Strong correlations"
    effects = ("clean", "strays") if is_strong else ("no effect", "large effect")
    for kind in ("rare", "heaped", "continuous", "real", *effects):
        assert rows["population"].str.contains(kind).sum() >= 5, kind
    sizes = rows["population"].str.extract(r"(\d+(?: \+ \d+)+)$")[0].fillna(rows["n"].astype(str))
    assert 10 <= min(int(size) for text in sizes for size in text.split(" + ")) <= 12


def under_the_bar(default):
    least = np.where(default["family"] == "AAD and AAPD", 0.90, 0.91)
    return list(default["population"][default["coverage"] < least])


@pytest.mark.parametrize(
    "seed",
    [
        pytest.param(seed, marks=pytest.mark.xfail(strict=True, reason=why))
        for seed, why in KNOWN_MISSES.items()
    ],
)
def test_the_default_covers_in_the_hardest_populations(atlas, seed):
    assert under_the_bar(atlas["default"].loc[[seed]]) == []


def test_the_default_always_has_an_interval_and_covers(atlas):
    default = atlas["default"]
    assert default["no_interval"].sum() == 0
    assert under_the_bar(default.drop(list(KNOWN_MISSES))) == []
    assert (default["coverage"] < 0.93).mean() <= 0.05 < (atlas["bca"]["coverage"] < 0.93).mean()


def test_it_is_hardly_wider_where_bca_covers(atlas):
    ratio = (atlas["default"]["width"] / atlas["bca"]["width"])[atlas["bca"]["coverage"] >= 0.93]
    assert ratio.median() <= 1.03 and ratio.quantile(0.9) <= 1.1


@pytest.mark.parametrize(("fewest", "most"), [(30, 1.45), (100, 1.25)])
def test_no_strong_correlation_is_much_wider_where_bca_covers(atlas, fewest, most):
    bca = atlas["bca"].query("family == 'Strong correlations' and coverage >= 0.93")
    ratio = atlas["default"]["width"] / bca["width"][bca["n"] >= fewest]
    assert ratio.count() >= 5 and ratio.max() <= most


def test_only_the_default_is_widened(atlas):
    assert [method for method, rows in atlas.items() if rows["widened"].any()] == ["default"]


def test_our_bca_agrees_with_scipys_on_the_same_samples(atlas):
    scipy = results("peers")
    ours = atlas["bca"].loc[scipy.index]
    assert list(ours["bias"]) == list(scipy["bias"])
    # SciPy gives no interval if any resample has no statistic, where we draw that one again.
    both = (scipy["no_interval"] == 0) & (ours["no_interval"] == 0)
    assert both.sum() >= 5
    assert list(ours["coverage"][both]) == pytest.approx(list(scipy["coverage"][both]), abs=0.015)
    # We round each limit outwards to a resample where SciPy interpolates, which adds under 1%.
    assert (ours["width"] / scipy["width"])[both].to_numpy() == pytest.approx(1.007, abs=0.005)
