import ast
import doctest
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from lopviz.cli.main import main
from lopviz.lessons.figures import check
from lopviz.lessons.reading import read_lesson
from lopviz.lessons.scenes import build_scene

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
PROMPT = re.compile(r"^ *>>> ", re.M)
MODULES_WITH_EXAMPLES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted((ROOT / "lopviz").rglob("*.py"))
    if PROMPT.search(path.read_text("utf-8"))
]
"""Found by their text, since `--doctest-modules` would import every widget and solver."""


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere_and_examples_run(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    prose = re.sub(r"(?s)(`+).*?\1", "", page.read_text("utf-8"))
    links = re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", prose)
    assert [link for link in links if not (page.parent / link).exists()] == []
    assert doctest.testfile(str(page), module_relative=False, encoding="utf-8").failed == 0


def test_links_to_sections_find_their_headings():
    texts = {page: page.read_text("utf-8") for page in PAGES}
    sections = {
        (page, re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-"))
        for page, text in texts.items()
        for heading in re.findall(r"^#+ (.*)", text, re.M)
    }
    links = {
        ((page.parent / name).resolve() if name else page, anchor)
        for page, text in texts.items()
        for name, anchor in re.findall(
            r"\]\(([^)#:]*)#([^)]*)\)", re.sub(r"(?s)(`+).*?\1", "", text)
        )
    }
    assert links and links - sections == set()


def test_every_work_that_a_solver_cites_is_in_the_bibliography():
    bibliography = (ROOT / "docs/methods/bibliography.md").read_text("utf-8")
    sources = (ROOT / "lopviz/solvers").rglob("*.py")
    docstrings = [ast.get_docstring(ast.parse(path.read_text("utf-8"))) for path in sources]
    titles = re.findall(r'"(.*?)"', " ".join(" ".join(docstrings).split()))
    assert titles and [title for title in titles if f'"{title}"' not in bibliography] == []


def test_the_commands_print_what_the_manual_shows(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (block,) = re.findall(
        r"```console\n(.*?)```", (ROOT / "docs/reference/api.md").read_text("utf-8"), re.S
    )
    examples = re.findall(r"^\$ lopviz (.*)\n((?:(?!\$ ).*\n)*)", block, re.M)
    assert len(examples) == block.count("$ ")
    for command, shown in examples:
        if command.startswith("render"):  # It makes a Qt application of its own.
            subprocess.run([sys.executable, "-m", "lopviz", *command.split()], check=True)
        else:
            assert main(command.split()) == 0
        printed = capsys.readouterr().out
        assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), printed
        assert all((tmp_path / name).stat().st_size for name in re.findall(r"-o (\S+)", command))


def test_the_lesson_in_the_manual_holds(tmp_path):
    manual = (ROOT / "docs/guide/teaching.md").read_text("utf-8")
    (tmp_path / "mine.md").write_text(
        re.search(r"````markdown\n(.*?)````", manual, re.S)[1], "utf-8"
    )
    lesson = read_lesson(tmp_path / "mine.md")
    findings = check(lesson, lesson.pages[0], build_scene(lesson, lesson.pages[0])).claims
    assert [one.is_wrong for one in findings] == [False, False]


@pytest.mark.parametrize("module", MODULES_WITH_EXAMPLES)
def test_the_examples_in_docstrings_run(module):
    """Every prompt in the source must run, also one in a docstring that doctest cannot find."""
    imported = import_module(module)
    prompts = PROMPT.findall(Path(imported.__file__).read_text("utf-8"))
    result = doctest.testmod(imported)
    assert (result.attempted, result.failed) == (len(prompts), 0)
