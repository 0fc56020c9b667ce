"""Tables that are not plain counts in order are doubted, and plain ones are not."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import ordlib as ol
from ordlib._input.scales import evident_order
from ordlib._input.tables import read_shares

pytestmark = pytest.mark.filterwarnings("error")

CASES = {"x": [1, 2, 3, 4, 5, 6], "y": [2, 1, 4, 3, 6, 5]}
X, Y = pd.Series([1, 1, 2, 2, 3, 3, None, 3]), pd.Series([1, 2, 1, 3, 3, 2, 1, None])
COUNTS = [[8, 5, 2], [4, 6, 4], [3, 5, 7]]


@pytest.mark.parametrize(
    "table", [pd.DataFrame, pl.DataFrame, pa.table, lambda d: np.column_stack([*d.values()])]
)
@pytest.mark.parametrize("copies", [1, 20])
def test_cases_passed_as_a_table_warn(table, copies):
    with pytest.warns(UserWarning, match="rows look like cases"):
        ol.spearman(table({name: values * copies for name, values in CASES.items()}))


@pytest.mark.parametrize(
    "rows",
    [["high", "low"], ["1-2", "11+", "3-5"], [3, 1, 2], ["Agree", "Neutral", "Disagree"]],
)
def test_an_order_that_the_labels_contradict_warns(rows):
    table = pd.DataFrame(COUNTS[: len(rows)], index=rows)
    for turned in (table, table.T):
        with pytest.warns(UserWarning, match="their labels suggest"):
            ol.gamma(turned)
    assert ol.gamma(table.loc[evident_order(rows)]).n == table.sum().sum()


def test_totals_and_missing_values_are_not_levels():
    with pytest.raises(ValueError, match="'Sum', holds totals"):
        ol.gamma(pd.crosstab(X, Y, margins=True, margins_name="Sum"))
    with pytest.warns(UserWarning, match="'Gesamt', is the sum of the others"):
        ol.gamma(pd.crosstab(X, Y, margins=True, margins_name="Gesamt"))
    with pytest.warns(UserWarning, match="nan of the table x was counted"):
        ol.gamma(pd.crosstab(X, Y, dropna=False))
    with pytest.warns(UserWarning, match="Don't know.* was counted"):
        ol.gamma(pd.DataFrame(COUNTS, columns=["No", "Yes", "Don't know"]))


def test_real_tables_get_no_warning():
    voters = ol.datasets.anes()
    for name in voters.keys() - {"vote"}:
        ol.gamma(ol.crosstab(voters[name], voters["vote"]))
        ol.gamma(pd.crosstab(voters[name], voters["vote"]))
    ol.gamma(ol.crosstab([*range(7)] * 4, [0] * 14 + [1] * 14))
    ol.simulation.coverage(np.ones((7, 2)), 40, statistic=ol.gamma, n_samples=5, rng=1)
    ol.gamma(ol.crosstab(range(50), [0, 1] * 25))
    ol.gamma(pd.DataFrame(COUNTS, index=[3, 2, 1], columns=["high", "mid", "low"]))
    ol.gamma(pd.DataFrame({"no": [8, 4, 3], "yes": [2, 4, 7]}))


@pytest.mark.parametrize(
    "scale",
    [
        "Strongly disagree|Disagree|Somewhat disagree|Neither agree nor disagree|Somewhat agree",
        "Disagree strongly|Disagree|Agree|Agree strongly",
        "Strongly disagree|Disagree",
        "Very dissatisfied|Dissatisfied",
        "Extremely dissatisfied|Somewhat dissatisfied|Neutral|Slightly satisfied|Very satisfied",
        "Very difficult|Difficult|Neither easy nor difficult|Easy|Very easy",
        "Not at all useful|Not so useful|Somewhat useful|Very useful|Extremely useful",
        "Not at all|A little|Very",
        "Not important|Slightly important|Moderately important|Important|Very important",
        "Much worse|Somewhat worse|About the same|Somewhat better|Much better",
        "Never|Rarely|Sometimes|Often|Always",
        "Very poor|Poor|Fair|Good|Very good|Excellent",
        "None|Mild|Moderate|Severe",
        "1 - Not at all|2|3|4|5 - Very much",
        "Bad (1)|Fine (2)|Best (10)",
        "-2 = worse|-1|0 = same|+1",
        "2. Rarely|10. Mostly",
        "<5,000|5,000-15,000|15,000 to 25,000|>25,000",
        "Under 18|18–24|25 - 34|65 or older",
        "None|1 day|2-3 days|More than 10 days",
        "-10 to -6|-5 to -1|0 to 4",
        "Below −10|−10 to −6|−5–−1|0 to 4|5 or more",
        "From -2.5 to -1|From -0.5 to 0.5|From 1 to 2.5",
        "Age-10 to 19|Age-20 to 29",
        "Never - 1|2|Always - 3",
        "Week 2|Week 10",
        "2-week|6-week|12-week",
        "$0 - $9.50|Between $10 and $20|Over $20",
    ],
)
def test_the_order_that_labels_suggest(scale):
    labels = scale.split("|")
    for seed in range(3):
        shuffled = np.random.default_rng(seed).permutation([*labels, "9 - Don’t know"]).tolist()
        assert evident_order(shuffled) == labels


@pytest.mark.parametrize(
    "labels",
    [
        "Control|Treated",
        "Male|Female",
        "Very uncomfortable|Uncomfortable|Neutral",
        "500-999|1.000-1.999",
        "Less than 500|1 000 to 4 999",
        "50,000|1,00,001-5,00,000",
        "<.5|.5-1|1-2",
        "2-week|1-month|3-month",
        "15/01/2020|01/02/2020",
        "Q4 2019|Q1 2020",
        "12 pm|1 pm",
        "Placebo (40)|Low (25)",
        "Declined|No change|Improved",
        "No response|Mild|Marked",
        "30 minutes|2 hours|1 day",
        "Agree|Satisfied",
        "Not at all hard|Not hard at all|Very hard",
        "Agree|Not sure|Disagree",
        "Not important|Neutral|Important",
    ],
)
def test_labels_that_suggest_no_order(labels):
    assert evident_order(labels.split("|")) == []


@pytest.mark.parametrize(("low", "high"), [(1, 5), (0, 4), (0, 1), (1, 100)])
@pytest.mark.parametrize("shape", [(100, 20), (40, 3), (500, 8)])
def test_an_array_of_people_by_items_warns(shape, low, high):
    with pytest.warns(UserWarning, match="rows look like cases"):
        ol.spearman(np.random.default_rng(1).integers(low, high + 1, shape))


def test_real_tables_get_no_warning_as_bare_arrays():
    voters = ol.datasets.anes()
    for rows in ("income", "educ", "PID", "age"):
        for columns in ("selfLR", "educ", "income", "PID"):
            ol.gamma(pd.crosstab(voters[rows], voters[columns]).to_numpy())
    people = ol.datasets.agreeableness()
    ol.gamma(pd.crosstab(people["age"], people["A1"]).to_numpy())


@pytest.mark.parametrize("by", [[], ["A2"], ["total"], ["gender", "age"]])
def test_real_ratings_warn_however_they_are_sorted(by):
    items = ["A1", "A2", "A3", "A4", "A5"]
    people = pd.DataFrame(ol.datasets.agreeableness()).dropna(subset=items)[:200]
    people = people.assign(total=people[items].sum(axis=1)).sort_values(by, kind="stable")
    with pytest.warns(UserWarning, match="rows look like cases"):
        ol.spearman(people[items].to_numpy() - 1)


@pytest.mark.parametrize("rows", [[1, 2, 3], [0, 5, 10]])
@pytest.mark.parametrize("columns", [[1, 2, 3], ["low", "mid", "high"], ["eins", "zwei", "drei"]])
def test_row_labels_among_the_counts_warn(rows, columns):
    table = pd.DataFrame(COUNTS, pd.Index(rows, name="u"), pd.Index(columns, name="v"))
    with pytest.warns(UserWarning, match="'u' of the table x was counted"):
        ol.tau_b(table.reset_index())
    ol.tau_b(table.reset_index(drop=True))


def test_a_trend_along_a_series_of_lists_that_pandas_sorted_warns():
    data = pd.DataFrame({"d": ["never", "sometimes", "always"] * 2, "y": [1, 3, 5, 2, 4, 6]})
    lists = data.groupby("d").y.apply(list)
    with pytest.warns(UserWarning, match="alphabetical order"):
        ol.superiority_ord(lists)
    assert ol.superiority_ord(lists[["always", "sometimes", "never"]]) == ol.superiority_ord(
        [[5, 6], [3, 4], [1, 2]]
    )


def test_counts_from_pandas_go_in_the_order_of_their_labels():
    scores = pd.Series([3] * 5 + [1] * 3 + [2, None])
    words = scores.map({1: "low", 2: "mid", 3: "high"})
    declared = words.astype(pd.CategoricalDtype(["low", "mid", "high"], ordered=True))
    right = ol.s_bounds([3, 1, 5], [2, 7]).maximum
    for column in (scores, declared, scores.astype("category")):
        assert ol.s_bounds(column.value_counts(dropna=False), [2, 7]).maximum == right
    sorted_frame = pd.DataFrame({"count": [3, 1, 5]}, index=[2, 0, 1])
    assert ol.s_bounds(sorted_frame["count"], [2, 7]).maximum == right
    for column, cause in ((words, "labels suggest"), (words + "ish", "order of frequency")):
        with pytest.warns(UserWarning, match=cause):
            ol.s_bounds(column.value_counts(), [2, 7])


def test_the_planner_takes_counts_in_the_order_of_their_labels():
    scores = pd.Series([1] * 2 + [2] * 3 + [3] * 15)
    options = {"power": 0.8, "n_samples": 20, "rng": 1}
    for counts in (scores.value_counts(), scores.value_counts(normalize=True)):
        plan = ol.simulation.n_for_superiority(counts, 0.3, **options)
        assert plan.population[1] == pytest.approx([0.1, 0.15, 0.75])


@pytest.mark.parametrize("n", [10, 20, 40])
def test_a_pilot_s_scores_are_not_taken_for_shares_in_silence(n):
    scores = np.random.default_rng(n).integers(1, 6, n)
    with pytest.raises(UserWarning, match=r"shares was read as counts.*looks like cases"):
        ol.simulation.n_for_superiority(scores, 0.7, power=0.8)
    with pytest.raises(UserWarning, match="columns was read as counts"):
        ol.simulation.n_for_spearman([1, 2, 1], scores, 0.3, power=0.8)


@pytest.mark.parametrize(
    "shares",
    [[1, 2, 4, 2, 1], [1] * 20, [1, 2, 3, 4, 5, 4, 3, 2, 1], [9, 3, 5, 8, 4, 20, 6, 7, 5, 2, 8]],
)
def test_plain_shares_get_no_warning(shares):
    assert read_shares(shares, "shares").tolist() == shares
