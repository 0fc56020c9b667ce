"""The stored results: true to today's code, and to what the paper and the book say of them."""

import numpy as np
import pytest

from ordlib.explore import study, study_figures
from ordlib.simulation import study_results
from ordlib.simulation._designs import DESIGNS
from ordlib.simulation._results import matches, measure, stored_rows


def cells(design):
    """Each condition with its stored rows."""
    rows = iter(stored_rows(design))
    paired = [(cell, [next(rows) for _ in cell.methods]) for cell in DESIGNS[design]()]
    assert not list(rows)
    return paired


def of(design, method):
    results = study_results(design)
    return study_figures.select(results, results["method"] == method)


@pytest.mark.parametrize("design", DESIGNS)
def test_every_stored_condition_begins_as_the_code_begins_it(design):
    stale = [cell.seed for cell, rows in cells(design) if not matches(rows, cell)]
    assert not stale, f"Run `make study DESIGN={design}`."


@pytest.mark.parametrize(
    ("design", "index"),
    [
        ("paper", 44),
        ("anes", 12),
        ("tables", 0),
        ("resamples", 9),
        ("others", 21),
        ("validation", 44),
        ("atlas", 301),
        ("studies", 106),
        ("companions", 16),
    ],
)
def test_a_whole_condition_recomputes(design, index):
    cell, rows = cells(design)[index]
    assert measure(cell) == rows


@pytest.mark.parametrize("design", DESIGNS)
def test_every_sample_is_accounted_for(design):
    found = study_results(design)
    outcomes = sum(found[name] for name in ("covered", "too_low", "too_high", "no_interval"))
    assert outcomes.tolist() == found["n_samples"].tolist()


def test_the_design_is_the_papers():
    bca = of("paper", "bca")
    settings = zip(bca["population"], bca["rows"], bca["rho"].round(1), bca["n"], strict=True)
    assert len(set(settings)) == len(bca["n"]) == 144
    assert sorted(set(bca["rho"])) == [0, 0.1, 0.3, 0.5, 0.7, 0.87125, 0.9]
    assert set(zip(bca["n_samples"], bca["n_resamples"], strict=True)) == {(1000, 2000)}


@pytest.mark.parametrize(
    ("method", "within", "far_too_low"),
    [("bca", 130, 2), ("fieller", 97, 22), ("caruso_cliff", 102, 23), ("bonett_wright", 81, 18)],
)
def test_table_1_replicates(method, within, far_too_low):
    # A count of 144 verdicts has a standard deviation of at most 6, in each of the two studies.
    verdicts = study_figures.verdicts(of("paper", method))
    assert (verdicts == 0).sum() == pytest.approx(within, abs=12)
    assert (verdicts == -3).sum() == pytest.approx(far_too_low, abs=6)


def test_verdicts_follow_the_printed_control_limits():
    rates = np.array([927, 928, 932, 933, 936, 937, 963, 964, 967, 968, 972, 973]) / 1000
    results = {"coverage": rates, "n_samples": [1000] * 12, "level": [0.95] * 12}
    assert study_figures.verdicts(results).tolist() == [-3, -2, -2, -1, -1, 0, 0, 1, 1, 2, 2, 3]


def test_the_mean_bias_is_the_papers():
    assert of("paper", "bca")["bias"].mean() == pytest.approx(-0.0024, abs=0.001)


def test_the_smoothed_interval_holds_its_level_at_little_cost():
    smoothed, bca = of("validation", "smoothed"), of("validation", "bca")
    assert len(smoothed["n"]) == 144 and set(smoothed["n_samples"]) == {5000}
    assert smoothed["coverage"].min() >= 0.93
    assert smoothed["width"].mean() <= 1.05 * bca["width"].mean()


def test_the_explorer_states_the_stored_results():
    bca = stored_rows("paper")[44 * 6]
    assert [bca[name] for name in ("population", "rows", "rho", "n")] == ["asymmetric", 4, 0.9, 25]
    for measure_shown, expected in (
        ("Coverage", f"BCa {bca['covered'] / 10}%"),
        ("Intervals too high", f"BCa {bca['too_high'] / 10}%"),
        ("Mean width", f"BCa {bca['width']:.3f}"),
    ):
        assert expected in study.results.run(rho=0.9, n=25, measure=measure_shown).sentence


def test_the_explorer_names_the_ceiling_and_the_control_limits():
    sentence = study.results.run(shape="symmetric", rho=0.9).sentence
    assert "ρ = 0.87" in sentence and "cannot reach 0.9" in sentence
    assert "93.6% to 96.4%" in sentence
