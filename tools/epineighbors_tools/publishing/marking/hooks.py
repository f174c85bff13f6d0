"""Our preprocessors, hook and export plugin for nbgrader. `configure` puts each in its place."""

import locale
from pathlib import Path
from typing import Any

import nbformat
import pandas
from nbformat import NotebookNode
from nbgrader.api import Gradebook, MissingEntry
from nbgrader.converters import Autograde, GenerateAssignment, GenerateFeedback
from nbgrader.coursedir import CourseDirectory
from nbgrader.plugins import CsvExportPlugin
from nbgrader.preprocessors import Execute, NbGraderPreprocessor
from traitlets import List
from traitlets.log import get_logger

from ...export import write_csv
from .. import problem_sets
from . import feedback, folders, restoring, retrial

Resources = dict[str, Any]
Processed = tuple[NotebookNode, Resources]
YOUR_LECTURERS_COPY = (
    "**This copy has your lecturer's own numbers. Use it, and not the one in `student.zip`.**"
)
NOTHING = "Nothing was handed in."
_KEYS_IN_WORDS: dict[str, str] = {}  # by the code that gave each, since most of a class has the same numbers


def configure(c: Any) -> None:
    """Add to the `c` of nbgrader_config.py. Each list is set whole, since that file is read twice."""
    c.GenerateAssignment.preprocessors = [MarkChangedNumbers, *GenerateAssignment.preprocessors.default()]
    c.Autograde.pre_convert_hook = find_the_notebook
    c.Autograde.sanitize_preprocessors = [RestoreCells, *Autograde.sanitize_preprocessors.default()]
    grading = Autograde.autograde_preprocessors.default()
    grading.insert(grading.index(Execute) + 1, TryEachProblemAlone)
    c.Autograde.autograde_preprocessors = grading
    c.IgnorePattern.enabled, c.IgnorePattern.pattern = True, r"(?s)."  # or a warning would fail a test
    c.GenerateFeedback.preprocessors = [HideTheKey, *GenerateFeedback.preprocessors.default()]
    c.ExportApp.plugin_class = ExportWithRemarks


class _Step(NbGraderPreprocessor):  # type: ignore[misc]
    def key(self, resources: Resources) -> NotebookNode:
        """The lecturer's notebook."""
        course, names = CourseDirectory(config=self.config), resources["nbgrader"]
        folder = course.format_path(course.source_directory, ".", names["assignment"])
        return nbformat.read(Path(folder, f"{names['notebook']}.ipynb"), 4)


class MarkChangedNumbers(_Step):
    """Tells lecturer and students if there are now two versions of a set."""

    def preprocess(self, notebook: NotebookNode, resources: Resources) -> Processed:
        """Called by nbgrader."""
        names, numbers = resources["nbgrader"], problem_sets.by_id(notebook).get(problem_sets.NUMBERS)
        if numbers is None or names["notebook"] not in problem_sets.sources():
            return notebook, resources
        books = problem_sets.by_id(problem_sets.with_key(names["notebook"]))[problem_sets.NUMBERS]
        if not restoring.same_code(numbers.source, books.source):
            notebook.cells.insert(0, nbformat.v4.new_markdown_cell(YOUR_LECTURERS_COPY, id="your-copy"))
            self.log.warning(
                "%s has your own numbers, and student.zip has the book's. Hand out the copy in release/.",
                names["notebook"],
            )
        with Gradebook(names["db_url"]) as gradebook:
            try:
                earlier = gradebook.find_source_cell(
                    problem_sets.NUMBERS, names["notebook"], names["assignment"]
                )
            except MissingEntry:
                return notebook, resources
            if not restoring.same_code(numbers.source, earlier.source):
                self.log.warning("%s had other numbers when you last generated it.", names["notebook"])
        return notebook, resources


def find_the_notebook(*, notebooks: list[str], **_names: str) -> None:
    """Before a student is graded: take an only notebook whatever its name, or else say what is wrong."""
    log = get_logger()
    folder = Path(notebooks[0]).parent
    student, wanted = folder.parent.name, folders.expected(folder)
    if only := folders.copy_an_only_notebook(folder):
        log.warning("%s: %r is graded as %s, to which it has been copied.", student, only.name, wanted.name)
        notebooks[:] = [str(wanted)]
    elif (others := folders.misnamed(folder)) and wanted.exists():
        log.warning("%s: only %s is graded, and not %r.", student, wanted.name, others[0].name)
    if fault := folders.fault(folder):
        log.error("%s is NOT GRADED: %s. The error that follows comes from that.", student, fault)


class RestoreCells(_Step):
    """Repairs copied, moved and deleted cells, and tells the lecturer."""

    def preprocess(self, notebook: NotebookNode, resources: Resources) -> Processed:
        """Called by nbgrader."""
        student = resources["nbgrader"]["student"]
        try:
            notebook, remarks = restoring.restored(notebook, self.key(resources))
        except restoring.CannotBeGraded as fault:
            raise restoring.CannotBeGraded(f"{student} is NOT GRADED: {fault}.") from None
        for remark in remarks:
            self.log.warning("%s: %s", student, remark)
        text = "\n\n".join(["**For the marker.** This cell is left out of the feedback.", *remarks])
        notebook.cells.append(nbformat.v4.new_markdown_cell(text, id=retrial.FOR_THE_MARKER))
        return notebook, resources


class TryEachProblemAlone(_Step):
    """Gives failed tests a second try with right earlier answers, and the marker the key's numbers."""

    def preprocess(self, notebook: NotebookNode, resources: Resources) -> Processed:
        """Called by nbgrader."""

        def run(other: NotebookNode) -> NotebookNode:
            return Execute(parent=self).preprocess(other, resources)[0]

        key = self.key(resources)
        if retrial.failed_tests(notebook):
            retrial.credit(notebook, run(retrial.each_problem_alone(notebook, key)))
        if corrected := retrial.with_last_versions(notebook, key):
            retrial.credit(notebook, run(retrial.each_problem_alone(corrected, key)))
        for remark in retrial.shared_helpers(notebook, key):
            self.log.warning("%s: %s", resources["nbgrader"]["student"], remark)
            notebook.cells[-1].source += f"\n\n{remark}"
        working = retrial.key_at_their_numbers(notebook, key)
        code = "\n".join(cell.source for cell in [*working.cells, *key.cells])
        if code not in _KEYS_IN_WORDS:
            _KEYS_IN_WORDS[code] = retrial.key_in_words(run(working), key)
        notebook.cells[-1].source += f"\n\n{_KEYS_IN_WORDS[code]}"
        return notebook, resources


class HideTheKey(_Step):
    """Makes the feedback safe to return."""

    display_data_priority = List[str]().tag(config=True)  # nbconvert sets it, and warns if it cannot

    def preprocess(self, notebook: NotebookNode, resources: Resources) -> Processed:
        """Called by nbgrader."""
        return feedback.without_the_key(notebook), resources


class ExportWithRemarks(CsvExportPlugin):  # type: ignore[misc]
    """nbgrader's grades.csv, in which work that was not graded has no score, and a remark says why."""

    def export(self, gradebook: Gradebook) -> None:
        """Called by nbgrader."""
        course = CourseDirectory(config=self.config)
        for folder in Path(course.root, course.submitted_directory).glob("*/"):
            gradebook.update_or_create_student(folder.name)  # nbgrader has not met one who has no notebook
        super().export(gradebook)
        file = self.to or "grades.csv"
        marks = pandas.read_csv(
            file, dtype=str, keep_default_na=False, encoding=locale.getpreferredencoding()
        )
        remarks = []
        for row, (student, name) in enumerate(zip(marks.student_id, marks.assignment, strict=True)):
            remarks.append(_remark(course, gradebook, student, name))
            if remarks[-1].startswith("NOT GRADED"):
                self.log.warning("%s, %s: %s", student, name, remarks[-1])
            if remarks[-1].startswith(("NOT GRADED", NOTHING)):
                marks.loc[row, ["raw_score", "score"]] = ""
        write_csv(marks.assign(remark=remarks), file)


def _remark(course: CourseDirectory, gradebook: Gradebook, student: str, name: str) -> str:
    submitted, graded = (
        Path(course.format_path(step, student, name))
        for step in (course.submitted_directory, course.autograded_directory)
    )
    if not submitted.is_dir():
        astray = folders.astray(submitted.parent, {each.name for each in gradebook.assignments})
        held = ", ".join(map(repr, astray))
        return f"NOT GRADED: there is no folder {name}, but there is {held}." if astray else NOTHING
    if not any(graded.glob("*.ipynb")):
        return f"NOT GRADED: {folders.fault(submitted) or 'see what `nbgrader autograde` says of it'}."
    remarks = [f"{file.name!r} was not graded." for file in folders.misnamed(submitted)]
    # After --force, nbgrader asks for a second look at marks that were given by hand too.
    grades = [grade for each in gradebook.find_submission(name, student).notebooks for grade in each.grades]
    if any(grade.needs_manual_grade and grade.manual_score is None for grade in grades):
        remarks.append("The written answer is not yet marked.")
    return " ".join(remarks)
