"""Public functions say what they return, and where a statistic comes from."""

import inspect
import re
from pathlib import Path

import pytest

import ordlib as ol

BIBLIOGRAPHY = Path(__file__).parents[1] / "book" / "appendix" / "bibliography.md"
FUNCTIONS = {
    name: function
    for module in (ol, ol.simulation, ol.datasets)
    for name in module.__all__
    if inspect.isfunction(function := getattr(module, name))
}
STATISTICS = [name for name, f in FUNCTIONS.items() if f.__annotations__["return"] is ol.Effect]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_it_says_what_it_returns(name):
    assert "Returns\n-------" in inspect.getdoc(FUNCTIONS[name])


@pytest.mark.parametrize("name", STATISTICS)
def test_a_statistics_references_are_in_the_bibliography(name):
    _, _, references = inspect.getdoc(FUNCTIONS[name]).partition("References\n----------")
    cited = re.findall(r"^(\w+).*? \((\d{4})\),", references, re.MULTILINE)
    assert cited
    for author, year in cited:
        assert re.search(rf"^{author},.*\({year}", BIBLIOGRAPHY.read_text("utf-8"), re.MULTILINE)
