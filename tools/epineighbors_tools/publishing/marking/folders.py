"""What a student's folder holds, set against the one notebook that nbgrader looks for there."""

import json
import shutil
from pathlib import Path

from ..output import digest_of

OUR_COPY = ".copied-for-grading"  # has the digest of a copy that we made, which we may therefore replace


def expected(folder: Path) -> Path:
    """Each set has one notebook, under the name of its folder."""
    return folder / f"{folder.name}.ipynb"


def misnamed(folder: Path) -> list[Path]:
    """The notebooks that nbgrader will skip, but for copies of the one that it grades."""
    graded = expected(folder).read_bytes() if expected(folder).is_file() else None
    return [file for file in sorted(folder.glob("*.ipynb")) if file.is_file() and file.read_bytes() != graded]


def copy_an_only_notebook(folder: Path) -> Path | None:
    """Give a copy of it the name that nbgrader looks for. Returns the original, if there was one to copy."""
    wanted, record = expected(folder), folder / OUR_COPY
    others = [file for file in folder.glob("*.ipynb") if file.is_file() and file != wanted]
    if len(others) != 1:
        return None
    if wanted.exists() and not (record.is_file() and record.read_text() == digest_of(wanted)):
        return None
    shutil.copyfile(others[0], wanted)
    record.write_text(digest_of(wanted))
    return others[0]


def astray(student: Path, sets: set[str]) -> list[str]:
    """What lies in a student's folder outside the folders of the `sets`, where nbgrader never looks."""
    return sorted(each.name for each in student.glob("[!.]*") if each.name not in sets or each.is_file())


def fault(folder: Path) -> str:
    """Why there is nothing to grade in it; empty if there is."""
    file = expected(folder)
    if not file.is_file():
        held = ", ".join(repr(each.name) for each in sorted(folder.iterdir()))
        return f"the folder has no {file.name}, but holds {held}" if held else "the folder is empty"
    try:
        json.loads(file.read_bytes())["cells"]
    except (ValueError, KeyError, TypeError):
        return f"{file.name} is damaged, or is no notebook"
    return ""
