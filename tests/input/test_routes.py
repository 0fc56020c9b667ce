"""A column gives one answer, or one refusal, whatever holds it and whichever way it comes in."""

from decimal import Decimal
from itertools import product

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from pytest import approx
from scipy import stats

import ordlib as ol
from ordlib._faults import Doubt, Fault
from ordlib._input.cases import complete_cases
from ordlib._input.labelled import Concern, Labelled
from ordlib._input.naming import name_groups

pytestmark = pytest.mark.filterwarnings("error")

WORDS = ["never", "seldom", "often", "always"]  # which the alphabet would order otherwise


def floats(values, dtype=np.float64):
    return np.array([np.nan if x is None else x for x in values], dtype=dtype)


def categorical(values, levels):
    return pd.Series(pd.Categorical(values, levels, ordered=True))


def arrow(values, levels):
    return pa.array(categorical(values, levels))


def chunked(values, levels):
    """The first chunk's dictionary has only the level that it uses."""
    first = arrow(values[:1], [x for x in levels if x in values[:1]] or levels)
    return pa.chunked_array([first, arrow(values[1:], levels)])


def arrow_in_pandas(array):
    return pd.Series(pd.arrays.ArrowExtensionArray(array))


def from_spss(values, levels):
    """Labels whose codes are the numbers."""
    names = [f"code {x}" for x in levels]
    return Labelled([None if x is None else f"code {x}" for x in values], names, levels)


ANY = {
    "list": lambda v, _: v,
    "tuple with NaN": lambda v, _: tuple(np.nan if x is None else x for x in v),
    "objects": lambda v, _: np.array([pd.NA if x is None else x for x in v], dtype=object),
    "masked": lambda v, levels: np.ma.array(
        [levels[0] if x is None else x for x in v], mask=[x is None for x in v]
    ),
    "nullable": lambda v, _: pd.Series(pd.array(v)),
    "polars": lambda v, _: pl.Series(v),
    "arrow": lambda v, _: pa.array(v),
    "arrow in pandas": lambda v, _: arrow_in_pandas(pa.array(v)),
}
DECLARED = {
    "categorical": categorical,
    "bare categorical": lambda v, levels: categorical(v, levels).array,
    "dictionary": arrow,
    "chunks": chunked,
    "dictionary in pandas": lambda v, levels: arrow_in_pandas(chunked(v, levels)),
}
SMALL = {
    "array": lambda v, _: floats(v),
    "float32": lambda v, _: floats(v, np.float32),
    "float32 scalars": lambda v, _: [None if x is None else np.float32(x) for x in v],
    "decimals": lambda v, _: [None if x is None else Decimal(str(x)) for x in v],
    "series": lambda v, _: pd.Series(floats(v)),
    "polars float32": lambda v, _: pl.Series(floats(v, np.float32), nan_to_null=True),
    "arrow float32": lambda v, _: pa.array(v, pa.float32()),
    "partly labelled": lambda v, levels: Labelled(floats(v), ["lowest"], levels[:1]),
    "spss": from_spss,
}
TEXT = {
    "enum": lambda v, levels: pl.Series(v, dtype=pl.Enum(levels)),
    "labelled": Labelled,
}
UNORDERED = {
    "categorical": lambda v, _: pd.Categorical(v),
    "polars categorical": lambda v, _: pl.Series(v, dtype=pl.Categorical),
    "dictionary": lambda v, _: pa.array(v).dictionary_encode(),
}
# Each scale's levels, their scores, and all that can hold them.
SCALES = {
    "two-sided": ([-2, -1, 0, 1, 2], None, ANY | DECLARED | SMALL),
    "uneven": ([0, 1, 5, 10], None, ANY | DECLARED | SMALL),
    "tenths": ([0.1, 0.2, 0.7, 1.3], None, ANY | DECLARED | SMALL),
    "huge": ([2**53, 2**53 + 1, 2**53 + 3], None, ANY),
    "words": (WORDS, [1, 2, 3, 4], DECLARED | TEXT),
    "falling": ([3, 2, 1, 0], [1, 2, 3, 4], DECLARED),
}


def sample(levels, seed, n=9):
    rng = np.random.default_rng(seed)
    pool = [*levels, None] if seed % 3 else levels
    return [[*levels[:2], *(pool[i] for i in rng.integers(len(pool), size=n - 2))] for _ in "xy"]


def routes(x, y, hold, paired):
    """The ways to pass two columns, as arguments."""
    long = {
        "score": hold(x + y),
        "when": ["x"] * len(x) + ["y"] * len(y),
        "who": [*range(len(x)), *range(len(y))],
    }
    groups = ol.split(long, "score", by="when", case="who" if paired else None)
    yield hold(x), hold(y)
    yield ({"x": hold(x), "y": hold(y)},)
    yield (groups,)
    yield groups["x"], groups["y"]
    if isinstance(long["score"], pd.Series) and not paired:
        yield (pd.DataFrame(long).groupby("when")["score"],)


def facts(effect):
    return effect.estimate, effect.n, effect.n_missing


def by_brute_force(pairs, n, n_missing):
    return approx((np.mean([(a > b) + (a == b) / 2 for a, b in pairs]), n, n_missing))


@pytest.mark.parametrize(
    ("scale", "container"), [(scale, name) for scale in SCALES for name in SCALES[scale][2]]
)
def test_every_container_by_every_route_gives_one_answer(scale, container):
    levels, scores, containers = SCALES[scale]
    score = dict(zip(levels, scores or levels, strict=True))

    def hold(values):
        return containers[container](values, levels)

    for seed in range(3):
        x, y = sample(levels, seed)
        y.reverse()
        xs, ys = ([score[v] for v in values if v is not None] for values in (x, y))
        pairs = [(score[a], score[b]) for a, b in zip(x, y, strict=True) if None not in (a, b)]
        n, lost = len(xs) + len(ys), len(x) - len(pairs)
        for given in routes(x, y, hold, paired=False):
            assert facts(ol.superiority(*given)) == by_brute_force(product(xs, ys), n, 18 - n)

        changes = np.array([round(a - b, 9) for a, b in pairs if a != b])
        ranks = stats.rankdata(abs(changes))
        signed = (ranks @ np.sign(changes) / ranks.sum(), len(pairs), lost)
        for given in routes(x, y, hold, paired=True):
            found = ol.superiority(*given, paired=True)
            assert facts(found) == by_brute_force(pairs, len(pairs), lost)
            assert facts(ol.rank_biserial(*given, paired=True)) == approx(signed)

        value = f"code {levels[2]}" if container == "spss" else levels[2]
        against = by_brute_force(product(xs, [score[levels[2]]]), len(xs), len(x) - len(xs))
        for column in (hold(x), ol.split({"x": hold(x), "g": [0] * len(x)}, "x", by="g")[0]):
            assert facts(ol.superiority(column, value, paired=True)) == against
            rho = ol.spearman(column, range(len(x)))
            assert facts(rho) == facts(ol.spearman([score.get(v) for v in x], range(len(x))))


@pytest.mark.parametrize("container", [*ANY.values(), *UNORDERED.values()])
def test_text_is_refused_alike_by_every_route_until_it_is_ordered(container):
    x, y = sample(WORDS, 1)
    column, data = container(x, WORDS), {"x": container(x + y, WORDS), "g": [0] * 9 + [1] * 9}
    for call in (
        lambda: ol.superiority(column, column),
        lambda: ol.superiority(column, "often", paired=True),
        lambda: ol.superiority_aad({"a": column, "b": column}),
        lambda: ol.spearman(column, range(9)),
        lambda: ol.split(data, "x", by="g"),
    ):
        with pytest.raises(TypeError, match="holds text such as 'never', whose order is unknown"):
            call()
    scores = [WORDS.index(word) + 1 if word else np.nan for word in x]
    np.testing.assert_equal(ol.ordered(column, WORDS), scores)
    np.testing.assert_equal(ol.split(data, "x", by="g", levels=WORDS)[0], scores)


@pytest.mark.parametrize("container", [*ANY, *DECLARED, "series", "float32", "decimals"])
def test_groups_and_weights_come_in_every_container(container):
    hold = (ANY | DECLARED | SMALL)[container]
    data = {
        "g": hold([0, 0, 0, 1, 1, 1, None, 1], [0, 1]),
        "y": [1, 2, 5, 1, 3, 4, 2, 2],
        "w": hold([1, 1, 8, 8, 1, 1, 1, None], [1, 8]),
    }
    groups = ol.split(data, "y", by="g", order=[1, 0])
    frame = pd.DataFrame({"g": [0.0] * 3 + [1.0] * 4 + [2.0], "w": [1, 1, 8, 8, 1, 1, None, 5]})
    for weights in (
        ol.split(data, "w", by="g"),
        frame.groupby("g")["w"],
        frame.groupby("g")["w"].apply(list),
        {"0": [1, 1, 8], "1": hold([8, 1, 1, None], [1, 8])},
    ):
        assert facts(ol.superiority(groups, weights=weights)) == approx((0.08, 6, 2))


def test_a_two_sided_scale_keeps_its_numbers_through_split():
    data = {"y": categorical([-1, -1, 0, -2, 2], range(-2, 3)), "g": list("aaaab")}
    assert ol.superiority(ol.split(data, "y", by="g")["a"], 0, paired=True).estimate == 0.125
    scores = ol.split(data, "y", by="g", levels=range(-2, 3))["a"]
    with pytest.warns(UserWarning, match="level 0 scores 3.*pass '0'"):
        ol.superiority(scores, 0, paired=True)
    assert ol.superiority(scores, "0", paired=True).estimate == 0.125


def test_numbers_tie_across_containers():
    for one in (ANY | DECLARED | SMALL).values():
        if one is not from_spss:
            assert ol.superiority(one([0.1, None], [0.1]), [0.1]).estimate == 0.5


def test_weights_whose_names_only_partly_agree_warn():
    with pytest.warns(UserWarning, match=r"weights of \[1, 2\] went to \[0, 1\]"):
        ol.superiority({0: [1, 2], 1: [2, 3]}, weights={1: [1, 2], 2: [1, 1]})


def test_spellings_of_a_group_are_never_dropped_or_merged_in_silence():
    names = ["drug"] * 3 + ["Drug"] * 2 + ["placebo"] * 3 + ["placebo "] * 2
    data = {"g": names, "y": [4, 5, 4, 1, 2, 1, 2, 3, 5, 4]}
    with pytest.warns(UserWarning, match="'drug', 'Drug'.*were merged"):
        groups = ol.split(data, "y", by="g", order=["drug", "placebo"])
    assert facts(ol.superiority(groups)) == approx((0.54, 10, 0))
    with pytest.warns(UserWarning, match="kept apart"):
        assert len(ol.split(data, "y", by="g")) == 4
    genes = {"g": ["AA", "Aa", "aa"], "y": [1, 2, 3]}
    np.testing.assert_equal(ol.split(genes, "y", by="g", order=["aa", "AA"]), {"aa": 3, "AA": 1})


def test_cases_with_no_group_are_counted_once():
    data = {"g": ["a", None, " ", "b", "a", "b"], "y": [1, 2, 3, 4, 5, 6]}
    assert ol.superiority(ol.split(data, "y", by="g")).n_missing == 2
    assert ol.superiority(ol.split(data | {"k": data["y"]}, "y", by="g", counts="k")).n_missing == 5
    matched = ol.split(data | {"who": list("ppqprr")}, "y", by="g", case="who")
    assert facts(ol.superiority(matched, paired=True)) == (0, 2, 1)
    with pytest.raises(ValueError, match="no group"):
        ol.superiority(ol.split(data, "y", by="g"), nan_policy="raise")


def test_companions_follow_their_groups_and_leave_with_their_cases():
    data = {"g": list("aabbb"), "y": [1, None, 2, 3, 4], "w": [5, 6, 7, 8, 9]}
    groups = ol.split(data, "y", by="g", order=["b", "a"], weights="w")
    sites = {"a": ["north", "south"], "b": ["south", None, "east"]}
    cases = complete_cases(
        name_groups(groups, False), "omit", paired=False, weights=None, strata=sites
    )
    np.testing.assert_equal([cases.scores, cases.weights()], [[[2, 4], [1]], [[7, 9], [5]]])
    assert [x.tolist() for x in cases.companions["strata"]] == [["south", "east"], ["north"]]
    assert cases.n_missing == 2


def test_chunks_whose_orders_cannot_be_reconciled_are_refused():
    for other in (["often", "never"], ["never", "seldom"]):
        parts = pa.chunked_array([arrow(["never"], ["never", "often"]), arrow(other, other)])
        with pytest.raises(ValueError, match="the same dictionary"):
            ol.spearman(parts, [1, 2, 3])


def test_scales_are_compared_by_their_labels_and_not_by_chance_codes():
    x, y = Labelled(WORDS, WORDS, [0, 1, 2, 3]), Labelled(WORDS, WORDS, [1, 2, 3, 4])
    assert ol.superiority(x, y).estimate == 0.5
    with pytest.warns(UserWarning, match="'seldom' scores 1 in x but 2 in y"):
        ol.superiority(ol.ordered(WORDS[1:], WORDS[1:]), ol.ordered(WORDS, WORDS))


def test_a_concern_waits_for_a_use_and_lapses_with_its_cause():
    column = Labelled(floats([1, 2, 8]), concerns=[Concern(Doubt("8 is odd."), [8])])
    faulty = Labelled(["1", "1", "7+"], concerns=[Concern(Fault("7+ is no number."))])
    data = {"y": column, "g": list("aab"), "id": faulty[[0, 2, 2]]}
    with pytest.warns(UserWarning, match="8 is odd") as caught:
        groups = ol.split(data, "y", by="g", order=["a"])
    assert [one.filename for one in caught] == [__file__]
    ol.superiority(groups["a"], column[:2])
    with pytest.raises(ValueError, match="no number"):
        ol.spearman(faulty, [1, 2, 3])


def test_labelled_arrays_behave_as_plain_ones():
    scores = ol.ordered(WORDS, WORDS)
    assert repr(scores) == repr(np.array([1, 2, 3, 4], dtype=np.int64))
    assert type(5 - scores) is type(scores > 2) is np.ndarray
    for summary in (np.mean, np.median, np.max, np.std, lambda x: np.quantile(x, 0.3)):
        assert isinstance(summary(scores), np.number)
    assert pd.DataFrame({"x": scores})["x"].tolist() == pl.Series(scores).to_list() == [1, 2, 3, 4]
