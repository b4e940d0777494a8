"""The lessons that lopviz ships with."""

from pathlib import Path

from lopviz.lessons.lesson import Lesson
from lopviz.lessons.reading import read_lesson

FOLDER = Path(__file__).parents[1] / "resources" / "lessons"


def bundled_lessons() -> list[Lesson]:
    """Read them, in the order of the course."""
    return [read_lesson(path) for path in sorted(FOLDER.glob("*.md"))]
