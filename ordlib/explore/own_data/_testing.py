"""The rank tests, which the reader asks for: SciPy is a large download in a browser."""

from collections.abc import Iterator
from typing import Any

import ordlib as ol

from ..._engine.effect import basis_of
from ..._engine.significance import p_relation
from ..._faults import Fault
from .._framework import elements
from .._framework.wording import signed
from ._code import Script, literal
from ._form import Form, quoted
from ._results import Result

TestsByName = dict[str, ol.RankTest]


def run(form: Form, results: dict[str, Result], script: Script, *, several: bool) -> TestsByName:
    """Every test of one result, by name, or else the usual test of each outcome, by outcome."""
    if not form.ask("test", "The first time, the website fetches SciPy: 20 MB."):
        return {}
    first = next(iter(results.values()))
    methods = basis_of(first.effect).tests
    calls: dict[str, tuple[Result, Any]]  # with the method, or None for the usual one
    calls = {outcome: (result, None) for outcome, result in results.items()}
    if not several and not isinstance(methods, str):
        calls = {name: (first, name if i else None) for i, name in enumerate(methods)}
    tests = {}
    for key, (result, method) in calls.items():
        try:
            tests[key] = result.effect.test(method)
        except Fault as fault:
            form.warn(fault.cause)
        except ValueError as error:
            form.warn(f"{quoted(key)} has no test. {error}" if several else str(error))
        else:
            if not several:
                named = literal(method) if method else ""
                script.add(f"print({first.statistic.code}.test({named}))")
    if several and tests:
        script.only_for(list(tests), list(results), "print(effect.test())")
    for test in tests.values():
        form.remark(f"The null hypothesis of the {name(test)}: {test.null}")
    if "brunner_munzel" in tests:
        form.remark(
            "Journals expect Mann–Whitney. If the groups’ spreads differ, it can reject though "
            "A = 0.5, and Brunner–Munzel is the test of A itself. Choose before you look at the "
            "p-values."
        )
    return tests


def table(tests: TestsByName) -> Iterator[elements.Element]:
    if tests:
        rows = [[name(x), statistic(x), pvalue(x), x.method] for x in tests.values()]
        yield elements.grid("Tests", ["Test", "Statistic", "p", "Method"], rows)


def sentence(tests: TestsByName) -> str:
    """The usual test, for the paragraph to copy."""
    for test in tests.values():
        p = p_relation(test).replace("0.", ".")
        return f" By the {name(test)} ({test.method}), {statistic(test)}, p {p}."
    return ""


def name(test: ol.RankTest) -> str:
    """A test's name as it stands after "the"."""
    text = test.name.replace("'s test", " test").replace("'", "’")
    text = text if "signed" in text else text.replace("-", "–")
    return text.replace("Sign test", "sign test").replace("Test of", "test of")


def statistic(test: ol.RankTest) -> str:
    df = "" if test.df is None else f"({round(test.df, 1):.12g})"
    if test.symbol in ("r", "tau-b"):
        return f"{test.symbol.replace('tau-', 'τ')} = {signed(test.statistic, '.3f')}"
    return f"{test.symbol}{df} = {signed(round(test.statistic, 2), ',.12g')}"


def pvalue(test: ol.RankTest) -> str:
    return p_relation(test).removeprefix("= ")
