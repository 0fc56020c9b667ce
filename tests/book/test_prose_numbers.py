"""Every number in a notebook's prose is traced to the output that it reports, or listed as quoted.

nbval checks the outputs against the code. docs/publishing.md says how to write a trace. With `-s`,
the mutation tests print how many wrong figures were caught.
"""

import os
import re
import shlex
from copy import deepcopy
from decimal import Decimal

import nbformat
import pandas as pd
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from tools.numbers.__main__ import main
from tools.numbers.check import QUOTED, faults, record, recorded, uses
from tools.numbers.claims import claims
from tools.numbers.naming import name
from tools.numbers.traces import BrokenTrace, Sources


def test_numbers_in_the_prose_are_traced_to_the_code(cells, notebook_path):
    sources = Sources(cells, notebook_path.parent)
    if found := [f"{cell.where}: {fault}" for cell in cells for fault in faults(cell, sources)]:
        advice = (
            f"Run `python -m tools.numbers {os.path.relpath(notebook_path)}`, which mends what it "
            'can and offers traces for the rest. See "Tracing a number" in docs/publishing.md.'
        )
        pytest.fail("\n".join([advice, *found]), pytrace=False)


# The book with one number wrong

STEPS = (Decimal("0.03"), Decimal("-0.03"))
# Not the checker's own reading of the prose, so that a figure which it overlooks counts as missed.
TWO_DECIMALS = re.compile(
    r"(?:Figure|Exercise|Solution|Table)s? \d+\.\d+|\]\([^)]*\)"
    r"|(?P<figure>(?:(?<![\w)}])[−-])?(?<![\w.])\d*\.\d\d(?!\d))"
)


@pytest.fixture(scope="module")
def prose(notebook_paths):
    """Each Markdown cell of the book, with its notebook's path and sources."""
    found = []
    for path in notebook_paths:
        cells = nbformat.read(path, as_version=4).cells
        sources = Sources(cells, path.parent)
        found += [(path, cell, sources) for cell in cells if cell.cell_type == "markdown"]
    # A cell that is at fault already would count as catching everything.
    return [(path, cell, sources) for path, cell, sources in found if not kinds(cell, sources)]


def kinds(cell, sources):
    return [fault.kind for fault in faults(cell, sources)]


def mistyped(cell):
    """Copies of a cell, each with one two-decimal figure moved."""
    for match in TWO_DECIMALS.finditer(cell.source):
        for step in STEPS if match["figure"] else ():
            wrong, moved = deepcopy(cell), Decimal(match[0].replace("−", "-")) + step
            wrong.source = f"{cell.source[: match.start()]}{moved}{cell.source[match.end() :]}"
            yield wrong


def assert_caught(what, caught):
    print(f"\n{what}: {sum(caught)} of {len(caught)} caught")
    assert caught
    assert sum(caught) >= 0.95 * len(caught)


def test_a_mistyped_figure_is_caught(prose):
    caught = [bool(kinds(wrong, sources)) for _, c, sources in prose for wrong in mistyped(c)]
    assert_caught("Prose moved, quoted figures included", caught)


def traces_in_order(cell):
    entries, counts = recorded(cell), {number: len(said) for number, said in uses(cell).items()}
    left = {n: iter(traces if traces[1:] else traces * counts[n]) for n, traces in entries.items()}
    return [next(left[claim.number]) for claim in claims(cell.source)]


def test_a_mistyped_figure_is_caught_when_its_entry_repeats_the_slip(prose):
    """Here only the output can tell. It cannot for a quoted figure, so those are counted apart."""
    traced, quoted = [], []
    for _, cell, sources in prose:
        for wrong in mistyped(cell):
            entries, changed = {}, None
            for was, now, trace in zip(
                claims(cell.source), claims(wrong.source), traces_in_order(cell), strict=True
            ):
                entries.setdefault(now.number, []).append(trace)
                changed = trace if now.number != was.number else changed
            record(wrong, entries)
            (quoted if changed == QUOTED else traced).append(bool(kinds(wrong, sources)))
    assert_caught("Prose and entry moved, traced figures", traced)
    print(f"Prose and entry moved, quoted figures: {sum(quoted)} of {len(quoted)} caught")


def with_number_moved(cell, place, step):
    """A copy of a code cell in which a place's number has moved, wherever the cell repeats it."""
    digits = place.number.lstrip("-")
    old = re.compile(rf"(?<![\w.]){re.escape(digits)}(?!\d)")
    new = str(abs(abs(place.value) + step))
    cell = deepcopy(cell)
    if place.in_code:
        cell.source = old.sub(new, cell.source)
    for output in [] if place.in_code else cell.outputs:
        texts = output.get("data", output)
        for key in {"text", "text/plain", "text/html"} & set(texts):
            texts[key] = old.sub(new, texts[key])
    return cell


def test_an_output_that_moves_under_the_prose_is_caught(prose, notebook_paths):
    notebooks = {path.resolve(): nbformat.read(path, as_version=4).cells for path in notebook_paths}
    caught = []
    for path, cell, sources in prose:
        for claim, trace in zip(claims(cell.source), traces_in_order(cell), strict=True):
            if trace == QUOTED or not re.search(r"\.\d\d(?!\d)", claim.number):
                continue
            place, other = sources.follow(trace), re.match(r"(\S+\.ipynb) >> ", trace)
            cells = notebooks[(path.parent / other[1] if other else path).resolve()]
            alone = saying(
                claim.number, traces={claim.number: trace[other.end() :] if other else trace}
            )
            assert not kinds(alone, Sources(cells))
            for step in STEPS:
                moved = list(cells)
                moved[place.cell - 1] = with_number_moved(cells[place.cell - 1], place, step)
                caught.append(bool(kinds(alone, Sources(moved))))
    assert_caught("Output moved, traced figures", caught)


# The check itself


def printing(text, source=""):
    return new_code_cell(source, outputs=[new_output("stream", text=text)])


def showing(frame):
    data = {"text/plain": repr(frame), "text/html": frame._repr_html_()}
    return new_code_cell(outputs=[new_output("execute_result", data=data)])


def saying(text, **metadata):
    return new_markdown_cell(text, metadata=metadata)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("−0.72, $-36$, 3-0.5 and .7", ["-0.72", "-36", "0.5", ".7"]),
        ("72% and $72.5\\%$", ["72%", "72.5%"]),
        ("$28{,}904{,}292$, or 29 million", ["28,904,292", "29 million"]),
        ("$4.7\\times10^{-22}$, not 4.7 × 10⁻²¹", ["4.7e-22", "4.7e-21"]),
        ("$\\approx0.5$ of 30 × 100", ["0.5", "30", "100"]),
        ("Figure 1.3, 20 cases in 1996, a 95% interval, 95% of them", ["95%"]),
        ("[Stuart (1953)](../appendix/bibliography.md#stuart1953) drew 2000", ["2000"]),
    ],
)
def test_what_counts_as_a_claim(text, expected):
    assert [claim.number for claim in claims(text)] == expected


@pytest.mark.parametrize(
    ("printed", "right", "wrong"),
    [
        ("0.7249", ["0.72", ".7", "72%", "72.5%"], ["0.73", "0.720", "74%", "−0.72"]),
        ("-0.72", ["−0.72"], ["0.72"]),
        ("28,904,292", ["28904292", "29 million"], ["28,904,291", "28 million"]),
        ("4.68e-22", ["4.7 × 10⁻²²"], ["4.7 × 10⁻²¹"]),
    ],
)
def test_a_claim_must_be_its_place_rounded(printed, right, wrong):
    sources = Sources([printing(f"r = {printed}, others 0.73 0.72 -0.72")])
    for number in right + wrong:
        found = kinds(saying(f"It is {number}.", traces={number: "r = #"}), sources)
        assert found == (["differs"] if number in wrong else []), number


@pytest.fixture(scope="module")
def sources():
    frame = pd.DataFrame(
        [[0.1, "0.2 (7)"], [0.3, "0.4 (8)"]],
        index=pd.MultiIndex.from_product([["Eyes"], ["n = 25", "n = 50"]], names=["data", "size"]),
        columns=pd.MultiIndex.from_product([["Exact"], ["Wald", "BCa"]]),
    )
    return Sources(
        [
            printing("unweighted 0.55\nweighted   0.51 CI [ 0.48, 0.54]", "survey(size=2_000)"),
            printing("paired A = 0.59\nA = 0.57\nfloor −36\nAAD 0.79\nAAD 0.83", "visits()"),
            printing("A = 0.71", "trial()  # of 84"),
            showing(frame),
        ]
    )


@pytest.mark.parametrize(
    ("trace", "number"),
    [
        ("weighted #", "0.51"),
        ("weighted ... [?, #]", "0.54"),
        ("CI [#", "0.48"),
        ("code: size=#", "2_000"),
        ("trial() >> A = #", "0.71"),
        ("visits() >> ^A = #", "0.57"),
        ("floor #", "-36"),
        ("floor -#", "36"),
        ("AAD # @2", "0.83"),
        ("Eyes n = 50 | Exact Wald | #", "0.3"),
        ("n = 25 | Exact BCa | ? (#", "7"),
        ("row: Eyes n = # @2", "50"),
    ],
)
def test_a_trace_leads_to_its_place(sources, trace, number):
    assert sources.follow(trace).number == number


@pytest.mark.parametrize(
    ("trace", "message"),
    [
        ("weighted 0.51", "must hold one #"),
        ("CI [#, #]", "must hold one #"),
        ("size=#", "matches nothing"),
        ("AAD # @3", "matches nothing"),
        ("weighted -#", "matches nothing"),
        ("AAD #", "matches 2 places"),
        ("^A = # @1", "matches 2 places"),  # moving the cells would change which is first
        ("gone.ipynb >> A = #", "is not there"),
    ],
)
def test_a_trace_must_name_one_place(sources, trace, message):
    with pytest.raises(BrokenTrace, match=message):
        sources.follow(trace)


def test_every_place_can_be_named_without_its_value(sources):
    for place in sources.places:
        trace = name(place, sources)
        assert sources.follow(trace) is place
        assert place.number not in trace.rpartition(">>")[2], trace


@pytest.mark.parametrize(
    ("text", "metadata", "expected"),
    [
        ("0.51", {}, ["untraced"]),
        ("0.51 and 87%", {"traces": {"0.51": "weighted #"}, "quoted": ["87%"]}, []),
        ("None", {"traces": {"0.51": "weighted #"}, "quoted": [0.25]}, ["stale", "stale"]),
        ("0.5, 0.5", {"traces": {"0.5": ["weighted #", "quoted"]}}, []),
        ("0.5, 0.5", {"traces": {"0.5": ["weighted #", "paired A = #"]}}, ["differs"]),
        ("0.5", {"traces": {"0.5": ["weighted #", "CI [#"]}}, ["broken"]),
        ("0.51", {"traces": {"0.51": "renamed #"}}, ["broken"]),
        ("0.51", {"traces": {"0.51": "weighted #"}, "quoted": ["0.51"]}, ["malformed"]),
        ("0.51", {"traces": {"0.51": []}}, ["malformed"]),
        ("0.51", {"traces": ["weighted #"]}, ["malformed"]),
    ],
)
def test_the_entries_must_fit_the_prose(sources, text, metadata, expected):
    assert kinds(saying(text, **metadata), sources) == expected


# The command


def write(path, *cells):
    nbformat.write(new_notebook(cells=list(cells)), path)
    return path


def run(path, *options):
    """Whether the command was content, and the metadata that it left in each Markdown cell."""
    try:
        main([str(path), *options])
        content = True
    except SystemExit:
        content = False
    cells = nbformat.read(path, as_version=4).cells
    return content, [cell.metadata for cell in cells if cell.cell_type == "markdown"]


@pytest.fixture
def page(tmp_path):
    """Write a notebook of one code cell and the given prose."""
    code = printing("Women: 0.633\nMen: 0.629\nJobs: 0.201", "draw(400)")
    return lambda *cells: write(tmp_path / "page.ipynb", code, *cells)


def test_the_command_traces_the_obvious_and_offers_the_rest(page, capsys):
    path = page(saying("0.20, 0.63 and 400"), saying("## Later\n0.201"))
    assert run(path) == (False, [{"traces": {"0.20": "Jobs: #"}}, {}])
    offers = re.findall(r"^ +(--trace .*)", capsys.readouterr().out, re.MULTILINE)
    women, men, draws, jobs = (shlex.split(offer, comments=True) for offer in offers)
    assert (women[2], men[2]) == ("Women: #", "Men: #")
    first = {"0.20": "Jobs: #", "0.63": "Men: #", "400": "code: draw(#"}
    assert run(path, *men, *draws, *jobs) == (
        True,
        [{"traces": first}, {"traces": {"0.201": "Jobs: #"}}],
    )


def test_the_command_takes_a_trace_for_each_use_and_quotes(page):
    path = page(saying("0.63 and 0.63, within 1.96"))
    options = "--trace 2:0.63 'Women: #' --tie 2:0.63 'Men: #' --quote 2:1.96"
    entries = {"traces": {"0.63": ["Women: #", "Men: #"]}, "quoted": ["1.96"]}
    assert run(path, *shlex.split(options)) == (True, [entries])


@pytest.mark.parametrize(
    "options",
    ["--trace 2:0.63 'Jobs: #'", "--trace 2:0.64 'Men: #'", "--quote 9:0.63", "--quote 0.63"],
)
def test_the_command_refuses_a_wrong_entry(page, options):
    assert run(page(saying("0.63")), *shlex.split(options)) == (False, [{}])


def test_entries_follow_a_corrected_or_moved_number(page):
    path = page(
        saying("0.63", traces={"0.61": "Men: #", "0.2": "Jobs: #"}, quoted=["1.96"]),
        saying("## Later\n0.2 and 1.96"),
    )
    moved = {"traces": {"0.2": "Jobs: #"}, "quoted": ["1.96"]}
    assert run(path) == (True, [{"traces": {"0.63": "Men: #"}}, moved])


def test_a_slip_is_not_traced_to_whatever_it_matches(page):
    path = page(saying("The men score 0.20.", traces={"0.63": "Men: #"}))
    assert run(path) == (False, [{"traces": {"0.63": "Men: #"}}])
    assert run(path, "--prune") == (False, [{}])


def test_a_trace_can_lead_to_another_notebook(page, tmp_path, capsys):
    (tmp_path / "further").mkdir()
    other = write(tmp_path / "further" / "more.ipynb", printing("Coverage 80.0"))
    path, trace = page(saying("80%")), "further/more.ipynb >> Coverage #"
    run(path, "--also", str(other))
    assert trace in capsys.readouterr().out
    assert run(path, "--trace", "2:80%", trace)[0]
    write(other, printing("Coverage 83.0"))
    assert not run(path)[0]
