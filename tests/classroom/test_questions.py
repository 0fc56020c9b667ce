"""The questions' tests, run in this process so that many answers and seeds can be tried."""

import re

import pytest

from classroom import masters
from tests.classroom import answers
from tests.classroom.students import cell, fill_in, slip


def run(name, question, seed=7, answer=None, *, hidden=True):
    """Run the set-up and one question alone, as it is marked or else as a student runs it."""
    master = masters.master(name, seed) if hidden else fill_in(name, seed)
    if answer:
        own = cell(fill_in(name, seed, **{question: answer}), f"{question}-answer")
        cell(master, f"{question}-answer").source = own.source
    cells = {q.name: q.cells for q in masters.questions(master)}[question]
    if question == "q2":  # which may use the data of the first question
        cells = [cell(master, "q1-data"), *cells]
    names = {}
    for each in [cell(master, "seed"), cell(master, "tools"), *cells]:
        if each.cell_type == "code":
            exec(each.source, names)
    return names


def cases(table):
    return [(name, question) for name in table for question in table[name]]


@pytest.mark.parametrize(("name", "question"), cases(answers.SLIPS))
def test_a_plausible_mistake_gets_its_hint_and_no_marks(name, question, capsys):
    for right, wrong, hint in answers.SLIPS[name][question]:
        answer = slip(name, question, (right, wrong))
        if hint.startswith("Look again"):  # only the hidden tests can be sure of the mistake
            run(name, question, answer=answer, hidden=False)
            assert re.search(hint, capsys.readouterr().out)
            with pytest.raises(AssertionError, match=r"\w+ \w+ \w+"):
                run(name, question, answer=answer)
        else:
            with pytest.raises(AssertionError, match=hint):
                run(name, question, answer=answer, hidden=False)


def test_too_few_resamples_are_pointed_out_and_cost_nothing(capsys):
    run("tau-c", "q7", answer=slip("tau-c", "q7", ("n_resamples=5000, ", "")))
    assert re.search("Look again: .* 5,000 resamples", capsys.readouterr().out)


@pytest.mark.parametrize(
    ("answer", "error", "shown"),
    [
        (
            "a_plain, a_weighted, low, high = 0.1, 0.2, 0.3, 0.4",
            AssertionError,
            "a_plain = 0.1000, a_weighted = 0.2000, low = 0.3000, high = 0.4000",
        ),
        (
            "a_plain = a_weighted = 0.4; low, high = mine = ol.Interval(0.3, 0.5, 'wald', 0.95)",
            AssertionError,
            "a_plain = 0.4000, a_weighted = 0.4000, low = 0.3000, high = 0.5000; "
            "95% CI [0.300, 0.500] (wald)",
        ),
        (
            "a_weighted, low = 'half', 0.3",
            ValueError,
            "no number for a_plain, no number for a_weighted, low = 0.3000, no number for high",
        ),
    ],
)
def test_the_marker_sees_a_students_numbers_though_they_are_wrong(answer, error, shown, capsys):
    with pytest.raises(error):
        run("superiority", "q7", answer=answer)
    assert capsys.readouterr().out.splitlines()[-1] == f"For the marker: {shown}"


@pytest.mark.filterwarnings("ignore::ordlib.IntervalWarning")
@pytest.mark.parametrize(("name", "question"), cases(answers.BORROWED))
def test_calling_a_library_for_the_method_fails(name, question):
    with pytest.raises(AssertionError, match="Write the method yourself"):
        run(name, question, answer=answers.BORROWED[name][question])


@pytest.mark.parametrize(("name", "question"), cases(answers.OTHER_WAYS))
def test_another_correct_approach_passes(name, question, capsys):
    run(name, question, answer=answers.OTHER_WAYS[name][question])
    assert "These checks pass." in capsys.readouterr().out


@pytest.mark.parametrize("name", masters.NAMES)
@pytest.mark.parametrize("method", ["bca", "widened"])
def test_the_interval_passes_whether_or_not_it_is_widened(name, method):
    run(name, "q7", answer=slip(name, "q7", ("rng=1", f"rng=1, method={method!r}")))


@pytest.mark.parametrize("name", masters.NAMES)
@pytest.mark.parametrize("question", ["q1", "q2", "q6", "q7"])
def test_the_seed_changes_the_answers_and_every_seed_has_one(name, question, capsys):
    printed = set()
    for seed in range(3 if question == "q7" else 12):
        run(name, question, seed)
        printed.add(capsys.readouterr().out)
    is_function = "def " in cell(masters.master(name), f"{question}-answer").source
    assert is_function or len(printed) > 2


def test_a_students_own_seed_does_not_change_the_data():
    names = run("tau-c", "q1")
    before = names["clinic_table"]()
    names["SEED"] = 99
    assert (names["clinic_table"]() == before).all()


@pytest.mark.parametrize("name", masters.NAMES)
def test_an_assignment_keeps_to_the_plan(name):
    master = masters.master(name)
    questions, handout = masters.questions(master), masters.student_copy(master)
    assert [question.name for question in questions] == [f"q{i}" for i in range(1, 9)]
    assert sum(question.points for question in questions) == 20
    for question in questions:
        assert f"({question.points} marks)" in question.cells[0].source
        if question.written:
            assert "| What earns credit | Marks |" in question.cells[0].source
        else:
            visible = cell(handout, question.graded.id).source.count("assert ")
            # A counter-example has only its stated conditions to meet, so none is hidden.
            all_shown = "Refute this." in question.cells[0].source
            assert visible > 0 and (visible == question.graded.source.count("assert ")) == all_shown
    assert [question.written for question in questions] == [False] * 7 + [True]
    for shared in ("tools", "hand-in", "progress"):
        assert cell(master, shared).source == cell(masters.master("tau-c"), shared).source
    reporting = [c.id for c in master.cells if "For the marker: " in c.source]
    assert reporting and reporting == questions[-1].graded.metadata.marker_sees
    assert not any("For the marker" in c.source for c in handout.cells)
