"""What a student's folder holds, set against the one notebook that nbgrader looks for there."""

import json
from pathlib import Path


def expected(folder: Path) -> Path:
    """Each set has one notebook, under the name of its folder."""
    return folder / f"{folder.name}.ipynb"


def misnamed(folder: Path) -> list[Path]:
    """The notebooks that nbgrader will skip, but for copies of the one that it grades."""
    graded = expected(folder).read_bytes() if expected(folder).is_file() else None
    return [file for file in sorted(folder.glob("*.ipynb")) if file.is_file() and file.read_bytes() != graded]


def fault(folder: Path) -> str:
    """Why there is nothing to grade in it; empty if there is."""
    file = expected(folder)
    if not file.is_file():
        held = ", ".join(repr(each.name) for each in sorted(folder.iterdir())) or "nothing"
        return f"the folder has no {file.name}, but holds {held}"
    try:
        json.loads(file.read_bytes())["cells"]
    except (ValueError, KeyError, TypeError):
        return f"{file.name} is damaged, or is no notebook"
    return ""
