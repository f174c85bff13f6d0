"""The text of the chapters. `test_lessons.py` runs them."""

import ast
import re
from itertools import pairwise

import pytest
from papermill.translators import PythonTranslator

from cells import code, reads_and_writes
from epineighbors_tools import parameters
from epineighbors_tools.book import BOOK, chapter_text, chapters, code_cells, course
from epineighbors_tools.publishing import claims, notebooks, pins
from epineighbors_tools.publishing.execute import source_notebook


@pytest.mark.parametrize("chapter", chapters())
def test_we_jupytext_and_papermill_read_the_same_cells_and_parameters(chapter):
    cells = [cell for cell in source_notebook(chapter).cells if cell.cell_type == "code"]
    assert code(chapter) == [cell.source for cell in cells]
    assert [found.name for found in PythonTranslator.inspect(cells[0])] == list(parameters.declared(chapter))


@pytest.mark.parametrize("chapter", chapters())
def test_no_cell_overwrites_what_another_cell_needs(chapter):
    """So that, with the parameters unchanged, a cell gives the same whenever it is run again."""
    reads = [reads_and_writes(cell)[0] for cell in code(chapter, without=["key"])]
    writes = [reads_and_writes(cell)[1] for cell in code(chapter)]
    shared = set().union(*reads, parameters.declared(chapter))
    assert not [name for name in shared if sum(name in written for written in writes) > 1]


@pytest.mark.parametrize("chapter", chapters())
def test_no_cell_needs_a_solution_to_have_run(chapter):
    solutions = set(code(chapter)) - set(code(chapter, without=["solution"]))
    made = set().union(*(reads_and_writes(cell)[1] for cell in solutions))
    assert not [cell for cell in code(chapter, without=["key"]) if made & reads_and_writes(cell)[0]]


@pytest.mark.parametrize("chapter", chapters())
def test_each_solution_is_followed_by_assertions_of_its_key(chapter):
    for (tags, _), (next_tags, next_code) in pairwise([*code_cells(chapter), (set(), "")]):
        if tags == {"solution"}:
            assert next_tags == {"solution", "key"} and "assert " in next_code


@pytest.mark.parametrize("chapter", chapters())
def test_teaching_cells_are_short_and_claims_come_last(chapter):
    teaching = code(chapter, without=["claims"])
    assert code(chapter)[: len(teaching)] == teaching
    assert not [cell for cell in teaching if re.search(r"\b(claim|quote)\(|at_defaults|\.publish", cell)]
    assert max(len(cell.splitlines()) for cell in teaching) <= 30


@pytest.mark.parametrize("chapter", course())
def test_a_chapter_of_the_course_has_goals_terms_exercises_and_further_reading(chapter):
    text = chapter_text(chapter)
    assert "After this chapter you can:" in text.partition("```")[0] and "{term}`" in text
    assert re.findall(r"^## (.*)", text, re.M)[-3:] == ["What we learned", "Exercises", "Further reading"]
    assert text.partition("## Further reading")[2].count("\n- {cite:t}") in (2, 3)
    assert "page.explorer(" in text
    assert sum("boxed" in cell.metadata.get("tags", []) for cell in source_notebook(chapter).cells) == 1


def test_no_source_is_further_reading_in_more_than_two_chapters():
    lists = [chapter_text(chapter).partition("## Further reading")[2] for chapter in course()]
    sources = [source for text in lists for source in re.findall(r"^- \{cite:t\}`(\w+)`", text, re.M)]
    assert not {source for source in sources if sources.count(source) > 2}


@pytest.mark.parametrize("chapter", chapters())
def test_each_assertion_among_the_claims_quotes_the_sentence_that_it_guards(chapter):
    cells = [cell.source for cell in source_notebook(chapter).cells if cell.cell_type == "markdown"]
    own = [*cells, *code(chapter, without=["claims"])]  # captions and read-outs are in code
    reasons = [claim.reason for claim in claims.of_chapter(chapter)]
    prose = " ".join(" ".join([*own, *reasons]).split()).lower()
    checks = ast.parse("\n".join(cell for tags, cell in code_cells(chapter) if "claims" in tags))
    for assertion in (node for node in ast.walk(checks) if isinstance(node, ast.Assert)):
        words = getattr(assertion.msg, "value", "")
        assert len(words.split()) >= 3 and words.lower() in prose, ast.unparse(assertion)


@pytest.mark.parametrize("chapter", chapters())
def test_each_quoted_value_is_cited(chapter):
    assert {match[1] for match in notebooks.QUOTE.finditer(chapter_text(chapter))} == set(
        pins.quoted(chapter)
    )


@pytest.mark.parametrize("chapter", chapters())
def test_a_notebook_has_no_markup_that_only_the_book_understands(chapter):
    notebook = notebooks.for_jupyter(
        notebooks.tidied(source_notebook(chapter), chapter, pins.quoted(chapter)), chapter
    )
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    assert not re.findall(r"\{[a-z:]+\}`|\]\((?:#|laboratory)|^\(.*\)=$|```\{|:::|\{\{ ", prose, re.M)
    assert prose.startswith("# ")
    assert not [cell for cell in notebook.cells if "claims" in cell.metadata.tags]
    solutions = [cell for cell in notebook.cells if "solution" in cell.metadata.tags]
    exercises = (2, 3) if chapter in course() else (0,)
    assert [cell.cell_type for cell in solutions] in [["markdown", "code"] * count for count in exercises]
    assert not [cell for cell in solutions if "page." in cell.source]

    for_class = notebooks.without_solutions(notebook).cells
    assert [cell for cell in for_class if cell.source != "# Your answer"] == [
        cell for cell in notebook.cells if cell not in solutions
    ]
    assert len(for_class) == len(notebook.cells) - len(solutions) // 2


@pytest.mark.parametrize(
    ("paper", "numbers"),
    [
        ("eksin", [*range(1, 14), *(f"{part}.{number}" for part in "AC" for number in range(1, 6))]),
        ("lampert", range(1, 6)),
    ],
)
def test_the_index_leads_to_every_equation(paper, numbers):
    text = "\n".join(file.read_text("utf-8") for file in sorted((BOOK / paper).glob("*.md")))
    index = (BOOK / "reference/equations.md").read_text("utf-8")
    for number in numbers:
        label = re.search(rf">{number}</span>.*\]\(#({paper}-[\w-]+)\) \|.*\{{obj\}}", index)[1]
        section = text.split(f"({label})=\n## ")[1].split("\n## ")[0]
        assert rf"\tag{{{number}}}" in section
