"""The atlas's second part holds the hard cases that it claims to, and the intervals pass."""

import pandas as pd
import pytest

from ordlib.simulation import study_results

RUNS = pd.DataFrame(study_results("studies"))
FAMILIES = dict(list(RUNS.groupby(RUNS["population"].str.partition(":")[0])))


@pytest.mark.parametrize(
    "family", ["Strata", "Clusters", "Weighted correlations", "Differences", "All pairs"]
)
def test_there_is_always_an_interval_and_it_covers(family):
    runs = FAMILIES[family]
    assert len(runs) >= 14 and set(runs["n_samples"]) == {1000}
    assert runs["no_interval"].sum() == 0
    assert runs["coverage"].min() >= 0.91 and (runs["coverage"] < 0.93).mean() <= 0.05


def test_the_strata_are_as_the_book_says_and_the_sparse_ones_are_the_cautious_ones():
    runs = FAMILIES["Strata"]
    assert runs["population"].str.extract(r"(\d+) strata")[0].astype(int).max() == 24
    is_sparse = runs["population"].str.contains("sparse")
    assert is_sparse.sum() >= 10
    assert runs["coverage"][is_sparse].median() > 0.98 > runs["coverage"][~is_sparse].median()


def test_there_are_ten_to_sixty_clusters_in_every_design():
    runs = FAMILIES["Clusters"]
    assert runs["n"].min() == 10 and 55 <= runs["n"].max() <= 60
    for design in ("between", "within", "visits", "paired superiority", "paired rank", "spearman"):
        assert runs["population"].str.contains(design).sum() >= 3, design
