"""The choosing guide's examples print what it shows, and its prose reports what they print.

Three examples need libraries that the project does not install. Their results are computed afresh
here, from each method's definition.
"""

import doctest
import re
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest
from scipy import optimize, special, stats
from scipy.optimize import approx_fprime as gradient

import ordlib as ol
from tools.numbers.claims import claims

PAGE = Path(__file__).parents[2] / "book" / "appendix" / "choosing.md"
TEXT = PAGE.read_text(encoding="utf-8")
SECTIONS = dict(re.findall(r"^#+ (.+)\n((?:(?!#).*\n)*)", TEXT, re.MULTILINE))
EXAMPLE = re.compile(r"```pycon\n(.*?)```", re.DOTALL)
NEEDS_MORE = re.compile(r"from (statsmodels|ordinalcorr)")
NOT_RESULTS = re.compile(
    r"```.*?```"
    r"|(PSPP|R|DescTools|RProbSup|effectsize|`statsmodels`|`ordinalcorr`)\s\d+(\.\d+)+"
    r"|\b0\.5\b(?!\d)"  # the null value
    r"|below 0\.05\b"  # the usual level
    r"|0\.3 − 0\.2 is not quite 0\.8 − 0\.7",
    re.DOTALL,
)
Z, STEP = stats.norm.ppf(0.975), 1e-5


def printed(heading):
    """The numbers in the output of a section's examples."""
    examples = doctest.DocTestParser().get_examples("\n".join(EXAMPLE.findall(SECTIONS[heading])))
    return re.findall(r"-?\d+\.?\d*", " ".join(example.want for example in examples))


def assert_shown(heading, values, digits):
    assert [float(number) for number in printed(heading)] == np.round(values, digits).tolist()


def test_the_examples_print_what_is_shown():
    code = "\n".join(block for block in EXAMPLE.findall(TEXT) if not NEEDS_MORE.search(block))
    examples = doctest.DocTestParser().get_doctest(code, {}, PAGE.name, None, 0)
    failed, tried = doctest.DocTestRunner().run(examples)
    assert tried and not failed
    assert len(NEEDS_MORE.findall(TEXT)) == 3


@pytest.mark.parametrize("heading", SECTIONS)
def test_the_prose_reports_what_its_examples_print(heading):
    # The model sentences report the example before them, and the numbers of resamples.
    reported = [*printed("The interval"), "2000", "20000"]
    numbers = reported if heading == "The sentence" else printed(heading)
    for claim in claims(NOT_RESULTS.sub("", SECTIONS[heading])):
        assert any(claim.agrees(Decimal(number)) for number in numbers), claim.words


def proportional_odds(levels, predictors):
    """Fit three levels. Return the parameters, slopes first, and the two functions below."""

    def chances(parameters):
        below = special.expit(parameters[-2:] - (predictors @ parameters[:-2])[:, None])
        return np.diff(below, prepend=0, append=1)

    def log_likelihoods(parameters):
        return np.log(chances(parameters)[np.arange(len(levels)), levels])

    start = [*np.zeros(predictors.shape[1]), -1, 1]
    fit = optimize.minimize(
        lambda x: -log_likelihoods(x).sum(), start, method="Nelder-Mead", tol=1e-7
    )
    return fit.x, chances, log_likelihoods


def odds_ratio(slope, standard_error):
    return np.exp(slope + Z * standard_error * np.array([0, -1, 1])).tolist()


def test_the_cumulative_odds_ratio():
    patients = ol.datasets.arthritis()
    levels = [*map(ol.datasets.ARTHRITIS_IMPROVED.index, patients["improved"])]
    predictors = np.column_stack([patients["treatment"] == "Treated", patients["sex"] == "Female"])
    best, _, log_likelihoods = proportional_odds(levels, predictors)
    curvature = gradient(best, lambda x: gradient(x, log_likelihoods, STEP).sum(axis=0), STEP)
    error = np.sqrt(np.linalg.inv(-curvature)[0, 0])
    assert_shown("A cumulative odds ratio", odds_ratio(best[0], error), 1)


def polychoric(x, y):
    """The two-step estimate: the cuts from the marginals, then the likeliest correlation."""
    table = ol.crosstab(x, y)
    rows, columns = (
        np.array([-8, *stats.norm.ppf(totals.cumsum()[:-1] / table.sum()), 8])
        for totals in (table.sum(axis=1), table.sum(axis=0))
    )
    nodes, weights = np.polynomial.legendre.leggauss(40)
    halves = np.diff(rows)[:, None] / 2
    trait = rows[:-1, None] + halves * (nodes + 1)  # points across each row's band
    mass = halves * weights * stats.norm.pdf(trait)

    def loss(rho):
        below = special.ndtr((columns - rho * trait[..., None]) / np.sqrt(1 - rho**2))
        return -(table * np.log(np.einsum("rp,rpc->rc", mass, np.diff(below)))).sum()

    return optimize.minimize_scalar(loss, bounds=(0, 0.9)).x


def test_the_polychoric_correlation():
    survey = ol.datasets.anes()
    ideology, party = survey["selfLR"], survey["PID"]
    found = [polychoric(ideology, party), polychoric(1 * (ideology > 4), 1 * (party > 3))]
    assert_shown("A polychoric correlation", found, 2)


def test_the_model_for_clusters():
    """The same model as if the ratings were independent, with sandwich standard errors."""
    trial = ol.datasets.respiratory()
    levels = np.concatenate([trial[f"y{visit}"] for visit in range(1, 5)]) - 1
    best, chances, log_likelihoods = proportional_odds(levels, np.tile(trial["trt"], 4)[:, None])
    slopes = gradient(best, lambda x: chances(x).ravel())
    information = slopes.T @ (slopes / chances(best).reshape(-1, 1))
    influence = gradient(best, log_likelihoods) @ np.linalg.inv(information)[0]
    by_patient = influence.reshape(4, -1).sum(axis=0)
    found = [
        x for each in (by_patient, influence) for x in odds_ratio(best[0], np.linalg.norm(each))
    ]
    assert_shown("A model for clusters", found, 1)


def test_differences_that_binary_tells_apart_are_tied():
    assert 0.3 - 0.2 != 0.8 - 0.7
    assert ol.rank_biserial([0.3, 0.7], [0.2, 0.8], paired=True).estimate == 0
