"""What the checks of the problem sets import, and what a course's nbgrader_config.py does."""

from epineighbors_tools.notebook.own_work import own_work

__all__ = ["configure_nbgrader", "own_work"]


def configure_nbgrader(c: object) -> None:
    """Make nbgrader mark each problem on its own, repair accidents, and keep the key out of the feedback."""
    from epineighbors_tools.publishing.marking.hooks import configure  # a student has neither it nor nbgrader

    configure(c)
