"""The problem sets, run in this process. test_marking.py has the real nbgrader grade them."""

import re

import jupytext
import pytest

from cells import reads_and_writes
from epineighbors import cli, seir
from epineighbors.coursework import own_work
from epineighbors_tools.publishing import problem_sets
from typical_mistakes import MISTAKES, OTHER_NUMBERS, edit, with_a_mistake


def run(notebook, *roles, until=""):
    """Run the cells with these roles. Returns the message of each failed test, by its id."""
    variables, failed = {"__name__": __name__}, {}
    for name, cell in problem_sets.by_id(notebook).items():
        if cell.cell_type == "code" and name.startswith(("numbers", "given", "answer", *roles)):
            try:
                exec(re.sub(r"^reported\.plot.*", "", cell.source, flags=re.M), variables)
            except AssertionError as failure:
                failed[name] = str(failure)
        if name == until:
            break
    return failed


@pytest.mark.parametrize("name", problem_sets.sources())
def test_no_test_reads_or_changes_a_lecturers_numbers(name):
    cells = problem_sets.by_id(problem_sets.with_key(name))
    exec(cells["numbers-0"].source, variables := {"__name__": __name__})
    numbers = variables.keys() | {"towns", "world"}
    for key, cell in cells.items():
        if key.startswith(("check", "hidden")):
            reads, writes = reads_and_writes(cell.source)
            assert not (reads | writes) & numbers, key


@pytest.mark.parametrize(("name", "mistake"), [(name, each) for name in MISTAKES for each in MISTAKES[name]])
def test_a_typical_mistake_fails_only_its_own_tests_at_other_numbers_and_gets_its_hint(name, mistake):
    problem, *_, hint = mistake
    notebook = edit(with_a_mistake(name, mistake), "numbers-0", OTHER_NUMBERS[name])
    failed = run(notebook, "check", "hidden", until=f"hidden-{problem}")
    assert failed.keys() == {f"check-{problem}", f"hidden-{problem}"}
    assert hint in failed[f"check-{problem}"] and failed[f"hidden-{problem}"]


# The numbers are those of a separate implementation.
@pytest.mark.parametrize(
    ("name", "changes", "numbers"),
    [
        ("1-two-towns", {}, "53.2% 0.744% 37.9% 0.675% 69.5% 1.023% 67.8% 1.071%"),
        ("2-a-bound", {}, "0.2364 0.2231"),
        ("4-real-data", {}, "0.69% 0.83%"),
        ("4-real-data", {'= "United Kingdom"': '= "Germany"'}, "0.16% 1.28% 0.20% 0.68%"),
    ],
)
def test_the_key_prints_the_numbers_that_its_rubric_marks(name, changes, numbers, capsys):
    run(edit(problem_sets.with_key(name), "numbers-0", changes), "working")
    assert re.search(".*".join(map(re.escape, numbers.split())), capsys.readouterr().out, re.S)


def test_the_games_key_prints_the_exact_equilibrium_as_nearly_as_its_steps_allow(capsys):
    run(problem_sets.with_key("3-the-game"), "working")
    pairs = re.findall(r"\[(.*?)\]", capsys.readouterr().out.split("They settle:")[1])
    days, gains = ([float(number) for number in pair.split()] for pair in pairs)
    assert days == pytest.approx([58.93, 49.75], abs=0.07)  # one step, and the rounding
    assert gains == pytest.approx([-1.18, 0.25], abs=0.015)


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("2-a-bound", {"12.0": "1.0"}, "even full attention is not enough"),
        (
            "3-the-game",
            {"0.12, 0.05": "0.07, 0.07", "1.0, 0.8": "1.0, 1.0", "1.0, 1.2": "1.0, 1.0"},
            "do not settle",
        ),
        *(
            ("4-real-data", {'= "United Kingdom"': f'= "{name}"'}, "open hours")
            for name in ("Italy", "Spain")
        ),
    ],
)
def test_the_key_answers_for_the_other_choices(name, changes, words, capsys):
    run(edit(problem_sets.with_key(name), "numbers-0", changes), "working")
    assert words in capsys.readouterr().out


@pytest.mark.parametrize("changes", [{"0.05  # rate": "0.015  # rate"}, {"0.05  # the": "1e-5  # the"}])
def test_the_key_fails_if_a_best_day_is_beyond_its_search(changes):
    failed = run(edit(problem_sets.with_key("3-the-game"), "numbers-0", changes), "working")
    assert "ends at 150" in failed["working-5"]


def test_the_library_is_no_answer_even_under_another_name():
    def helper(r0, solve=seir.origin_bound):
        return solve(r0)

    with pytest.raises(AssertionError, match="calls the library's `origin_bound`"):
        own_work(lambda r0: helper(r0))(2.5)


@pytest.mark.parametrize("name", problem_sets.sources())
def test_every_test_calls_the_answer_through_that_guard(name):
    cells = {cell.metadata.nbgrader.grade_id: cell.source for cell in problem_sets.with_key(name).cells}
    for problem in range(1, 5):
        function = re.match(r"def (\w+)", cells[f"answer-{problem}"])[1]
        assert f"own_work({function})" in cells[f"check-{problem}"]
        assert not re.search(rf"(?<![\w.]){function}\(", cells[f"hidden-{problem}"])


@pytest.mark.parametrize("name", problem_sets.sources())
def test_a_student_gets_the_questions_and_none_of_the_answers(name):
    source = jupytext.read(problem_sets.sources()[name], fmt="md:myst").cells
    handed_out = problem_sets.for_student(problem_sets.with_key(name)).cells
    written = 0
    for cell, students in zip(source, handed_out, strict=True):
        tags = cell.metadata.get("tags", [])
        is_answer = bool({"answer", "working"} & set(tags))
        assert students.metadata.editable == is_answer != students.metadata.nbgrader.locked
        if "answer" in tags and cell.cell_type == "markdown":
            written += 1
            assert students.source == "YOUR ANSWER HERE"
        elif is_answer:
            assert "SOLUTION" not in students.source and "raise NotImplementedError" in students.source
        elif "hidden" in tags:
            assert all(line.startswith("#") for line in students.source.splitlines())
        else:
            assert students.source == cell.source
    assert written


def test_a_lecturers_edits_are_kept(tmp_path):
    assert cli.main(["course", "--out", str(tmp_path)]) == 0
    edited = [tmp_path / "nbgrader_config.py", tmp_path / "source/2-a-bound/2-a-bound.ipynb"]
    for file in edited:
        file.write_text("mine")
    assert cli.main(["course", "--out", str(tmp_path)]) == 0
    assert [file.read_text() for file in edited] == ["mine", "mine"]
