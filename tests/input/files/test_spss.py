"""SPSS files keep their labels, the order of those, and their declared missing values."""

import io
import struct
import sys

import numpy as np
import pandas as pd
import pyreadstat
import pytest

import ordlib as ol
from ordlib._faults import Fault
from ordlib._input.files import read_sheet, spss
from ordlib._input.files.column import read_for_use
from ordlib._input.files.sheet import Sheet
from ordlib.explore.own_data._counts import read_counts

pytestmark = pytest.mark.filterwarnings("error")

SCALE = {1: "Poor", 2: "Fair", 3: "Good", 4: "Excellent"}
DATA = {
    "rating": [3, 1, 8, 2, None],
    "undeclared": [3, 1, 99, 2, 2],
    "trust": [0, 5, 10, 88, 1.234],
    "site": ["N", "S", "", "X", "N"],
}


@pytest.fixture(scope="module", params=[{}, {"compress": True}], ids=["sav", "zsav"])
def content(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("spss") / "data.sav"
    pyreadstat.write_sav(
        pd.DataFrame(DATA),
        path,
        column_labels={"rating": "How was it?"},
        variable_value_labels={
            "rating": {8: "Don't know", **SCALE},
            "undeclared": {**SCALE, 98: "Not asked", 99: "Refused"},
            "trust": {0: "None", 10: "Complete", 88: "Refused"},
            "site": {"N": "North", "S": "South"},
        },
        missing_ranges={"rating": [8], "trust": [{"lo": 77, "hi": 99}], "site": ["X"]},
        **request.param,
    )
    return path.read_bytes()


def test_labels_and_missing_values(content, read, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    monkeypatch.setattr(spss, "_CELLS_AT_ONCE", 15)
    sheet = read_sheet(content)
    assert (sheet.kind, sheet.questions) == ("an SPSS file", {"rating": "How was it?"})
    assert read_for_use(sheet, "rating").values.levels == tuple(SCALE.values())
    assert read_for_use(sheet, "site").values.levels == ()
    assert read(content, columns=["rating", "trust", "site"], decimal=",") == {
        "rating": ["Good", "Poor", None, "Fair", None],
        "trust": [0, 5, 10, None, 1.234],
        "site": ["North", "South", None, None, "North"],
    }


def test_a_labelled_code_that_was_not_declared_missing(content, read, remedy):
    assert remedy(read, content, columns="undeclared") == {"missing": {"undeclared": ["Refused"]}}
    for mark in ("refused", 99, "99"):
        labels = read_for_use(read_sheet(content), "undeclared", [mark]).values
        assert (labels[2], labels.levels) == (None, tuple(SCALE.values()))


def test_rows_are_chosen_by_label_or_by_code(content):
    assert read_sheet(content).where({"rating": ["good", 2]}).row_numbers == [1, 4]
    assert read_sheet(content, skip=[1, 5]).row_numbers == [2, 3, 4]


def test_recoding_keeps_the_order(content):
    def recoded(changes):
        return read_for_use(read_sheet(content).recoded({"rating": changes}), "rating").values

    merged = recoded({"poor": "Weak", 2: "Weak", "Good": "Excellent"})
    assert merged.tolist() == ["Excellent", "Weak", None, "Weak", None]
    assert merged.levels == ("Weak", "Excellent")
    swapped = recoded({"Poor": "Good", "Good": "Poor"})
    assert (swapped[:2].tolist(), swapped.levels) == (["Poor", "Good"], tuple(SCALE.values()))
    assert recoded({1: 3, 3: 1})[[0, 1, 3]].tolist() == [1, 3, 2]


def test_files_that_cannot_be_read(content):
    with pytest.raises(Fault, match="damaged"):
        read_sheet(content[:-30])
    with pytest.raises(Fault, match="password"):
        read_sheet(b"\x1c" + bytes(7) + b"ENCRYPTEDSAV" + content)
    with pytest.raises(Fault, match="not a table of counts"):
        read_counts(content)


def test_the_number_of_cases(content):
    def claiming(n):
        return content[:80] + struct.pack("<i", n) + content[84:]

    assert read_sheet(claiming(-1)).row_numbers == [1, 2, 3, 4, 5]
    with pytest.raises(Fault, match="limit of 2,000,000 rows"):
        read_sheet(claiming(2_000_001))


def test_the_unpacked_size_is_limited(tmp_path, monkeypatch):
    path = tmp_path / "data.zsav"
    pyreadstat.write_sav(pd.DataFrame({"x": [0.5] * 5000}), path, compress=True)
    monkeypatch.setattr("ordlib._input.files.text.MAX_BYTES", 10_000)
    with pytest.raises(Fault, match="when unpacked"):
        read_sheet(path.read_bytes())


def test_without_pyreadstat(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyreadstat", None)
    with pytest.raises(ModuleNotFoundError, match=r"ordlib\[files\]") as caught:
        read_sheet(b"$FL2")
    assert caught.value.name == "pyreadstat"


def compare(data, scores, order, **options):
    return ol.superiority(ol.split(data, scores, by="g", order=order, **options))


def test_scores_are_the_codes_and_not_their_places(arrays, sample):
    data = arrays(sample("uneven-codes.sav"))
    # Three changes of +1 have the ranks 1 to 3, and two of −5 the ranks 4 and 5: (6 − 9) / 15.
    assert ol.rank_biserial(data["post"], data["pre"], paired=True).estimate == pytest.approx(-0.2)


@pytest.mark.parametrize(
    ("name", "missing", "a", "lowest"),
    [
        ("no-opinion.sav", (), 0.469, "Low"),
        ("no-opinion.sav", 4, 0.938, "Low"),
        ("agree-first.sav", (), 0.031, "Strongly agree"),
    ],
)
def test_labels_run_in_the_order_of_their_codes(arrays, sample, name, missing, a, lowest):
    data = arrays(sample(name), missing={"q": missing})
    assert data["q"].levels[0] == lowest
    assert compare(data, "q", ["A", "B"]).estimate == pytest.approx(a, abs=5.01e-4)


def test_a_file_that_weights_its_cases(arrays, sample, remedy):
    content = sample("weight-cases.sav")
    options = remedy(arrays, content, match="weights the cases by 'pupils'")
    effect = compare(
        arrays(content, columns=["g", "y", "pupils"]), "y", ["Drug", "Placebo"], **options
    )
    assert (round(effect.estimate, 3), effect.n) == (0.774, 42)


@pytest.mark.parametrize("width", [1, 9, 255, 256, 504, 505, 700])
def test_the_weight_is_found_after_long_text(tmp_path, width):
    path = tmp_path / "data.sav"
    pyreadstat.write_sav(pd.DataFrame({"note": ["x" * width], "y": [1.0], "w": [2.0]}), path)
    content = path.read_bytes()
    last_slot = content[68:72]  # The header's count of the slots in a case.
    assert read_sheet(content).weight == ""
    assert read_sheet(content[:76] + last_slot + content[80:]).weight == "w"


def test_a_labelled_code_beyond_a_scale_with_labelled_ends(arrays, sample, remedy):
    content = sample("ends-labelled.sav")
    assert remedy(arrays, content) == {"missing": {"y": [8]}}
    for mark in (8, "don't know"):
        effect = compare(arrays(content, missing=mark), "y", ["Drug", "Placebo"])
        assert effect.estimate == pytest.approx(0.950)


@pytest.mark.parametrize(
    ("labels", "values", "codes"),
    [
        ({1: "Nada", 7: "Mucho", 8: "No sabe"}, range(1, 9), [8]),
        ({0: "Ei vastausta", 1: "Vähän", 4: "Jonkin verran", 7: "Paljon"}, range(8), [0]),
        ({8: "Weiß nicht"}, range(1, 9), [8]),
        ({0: "Links", 10: "Rechts"}, range(11), []),
        ({1: "Nie", 2: "Selten", 4: "Oft", 5: "Immer"}, range(1, 6), []),
        ({0: "Aucun", 6: "6 ou plus"}, range(7), []),
        ({0: "Aucun"}, range(7), []),
        ({6: "6 ou plus"}, range(7), []),
    ],
)
def test_such_codes_are_found_in_any_language(labels, values, codes):
    cells = tuple(map(str, values))
    by_label = {label: code for code, label in labels.items()}
    sheet = Sheet({"x": cells}, list(values), codes={"x": by_label}, numeric=frozenset("x"))
    assert read_for_use(sheet, "x").suspects == codes


@pytest.mark.parametrize("version", [114, 117, 118])
def test_stata(arrays, read, version):
    file = io.BytesIO()
    frame = {
        "rating": pd.Categorical(["Good", "Poor", None], ["Poor", "Fair", "Good"]),
        "dose": np.array([0.1, 2, np.nan], dtype=np.float32),
        "site": ["Café", "", "N"],
    }
    pd.DataFrame(frame).to_stata(file, version=version, write_index=False)
    assert read(file.getvalue()) == {
        "rating": ["Good", "Poor", None],
        "dose": [0.1, 2, None],
        "site": ["Café", None, "N"],
    }
    assert arrays(file.getvalue())["rating"].levels == ("Poor", "Fair", "Good")
    with pytest.raises(Fault, match="Stata file cannot be read"):
        read(file.getvalue()[:150])


def test_the_missing_values_of_stata_are_no_levels(tmp_path):
    path = tmp_path / "data.dta"
    pyreadstat.write_dta(
        pd.DataFrame({"x": [2, 1, "a"]}, dtype=object),
        path,
        missing_user_values={"x": ["a"]},
        variable_value_labels={"x": {1: "Low", 2: "High", "a": "Unsure"}},
    )
    x = ol.read_columns(path)["x"]
    assert (x.tolist(), x.levels) == (["High", "Low", None], ("Low", "High"))
