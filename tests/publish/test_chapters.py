"""The chapters themselves, run in this process with their drawing left out."""

import math
import re

import ipywidgets
import pytest

from epineighbors import plots
from epineighbors.publish import notebooks, page, parameters
from epineighbors.publish.book import BOOK, chapter_text, chapters
from epineighbors.publish.execute import source_notebook

WITH_EXPLORER = [name for name in chapters() if "page.explorer(" in chapter_text(name)]
SMALL = {"points": 3, "loss_points": 2, "levels": 3, "grid": 20, "delays": [14]}
FILE_OPTIONS = re.compile(r"flows|populations|decimal|encoding")  # tested with files, in test_cli.py


def results(chapter, monkeypatch, *, explorers=False, **overrides):
    """The plotted data, tables and sentences of a run."""
    shown = []
    monkeypatch.setattr(page, "display", lambda content, **_: shown.append(content))
    monkeypatch.setattr(
        page.Page, "figure", lambda _, __, figure, **___: shown.append(plots.plotted_data(figure).to_csv())
    )
    if not explorers:
        monkeypatch.setattr(page.Page, "explorer", lambda *_, **__: None)
    namespace = {}
    for cell in source_notebook(chapter).cells:
        tags = cell.metadata.get("tags", [])
        if cell.cell_type == "code" and not {"solution", "algebra"} & set(tags):
            exec(cell.source, namespace)
            if "parameters" in tags:
                namespace.update(
                    {name: value for name, value in SMALL.items() if name in namespace} | overrides
                )
            if "setup" in tags:
                namespace["page"].at_defaults = False
                shown.clear()
    return shown


def another_value(parameter, current):
    if parameter.limits is None:
        return "Texas" if parameter.unit == "text" else parameter.unit.split(" | ")[-1]
    if parameter.name == "stopped":  # a cut-off, which has to pass one of the few points of a small grid
        return 0.5
    if parameter.unit == "count":
        return current + 1
    return [0.8 * value for value in current] if isinstance(current, list) else 0.8 * current


@pytest.mark.thorough
@pytest.mark.parametrize("chapter", chapters())
def test_every_parameter_changes_a_result(chapter, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    usual = results(chapter, monkeypatch)
    for name, parameter in parameters.declared(chapter).items():
        if not FILE_OPTIONS.match(name):
            other = another_value(parameter, SMALL.get(name, parameter.default))
            assert results(chapter, monkeypatch, **{name: other}) != usual, name


@pytest.mark.parametrize("chapter", WITH_EXPLORER)
def test_each_end_of_each_live_slider_redraws(chapter, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    boxes, make_box = [], ipywidgets.VBox
    monkeypatch.setattr(ipywidgets, "VBox", lambda children: boxes.append(make_box(children)) or boxes[-1])
    results(chapter, monkeypatch, explorers=True)
    *sliders, picture, readout = boxes[0].children
    assert len(sliders) >= 3
    for slider in sliders:
        start, pictures = slider.value, []
        is_log = isinstance(slider, ipywidgets.FloatLogSlider)
        steps = ((math.log10(start) if is_log else start) - slider.min) / slider.step
        assert steps == pytest.approx(round(steps)), "the browser would move the starting value"
        for end in (slider.min, slider.max):
            slider.value = 10**end if is_log else end
            pictures.append(bytes(picture.value))
            assert not re.search(r"\b(nan|inf)\b", readout.value)
        assert pictures[0] != pictures[1], slider.description
        slider.value = start


@pytest.mark.parametrize("chapter", chapters())
def test_a_notebook_has_no_markup_that_only_the_book_understands(chapter):
    notebook = notebooks.for_jupyter(notebooks.tidied(source_notebook(chapter), chapter, {}))
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    assert not re.findall(r"\{[a-z:]+\}`|\]\(#|^\(.*\)=$|```\{|:::", prose, re.M)
    assert prose.startswith("# ")
    assert 2 <= sum("solution" in cell.metadata.tags for cell in notebook.cells) <= 3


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
        label = re.search(rf"\[{number}\]\(#({paper}-[\w-]+)\)", index)[1]
        section = text.split(f"({label})=\n## ")[1].split("\n## ")[0]
        assert rf"\tag{{{number}}}" in section
