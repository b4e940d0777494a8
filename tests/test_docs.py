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
CODE = ("lopviz", "benchmarks", "scripts")
PROMPT = re.compile(r"^ *>>> ", re.M)
MODULES_WITH_EXAMPLES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted((ROOT / "lopviz").rglob("*.py"))
    if PROMPT.search(path.read_text("utf-8"))
]
"""Found by their text, since `--doctest-modules` would import every widget and solver."""


def each_page(containing=""):
    pages = [page for page in PAGES if containing in page.read_text("utf-8")]
    assert pages
    return pytest.mark.parametrize("page", pages, ids=lambda page: str(page.relative_to(ROOT)))


def prose(page):
    return re.sub(r"(?s)(`+).*?\1", "", page.read_text("utf-8"))


def links(page):
    """The file and the anchor of each link within the project."""
    found = re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", prose(page))
    return [((page.parent / name).resolve() if name else page, anchor) for name, anchor in found]


def anchors(page):
    text = re.sub(r"(?s)(`{3,}).*?\1", "", page.read_text("utf-8"))
    headings = re.findall(r"^#+ (.*)", text, re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def save_files(page, folder):
    """Write the files that a page tells its reader to save."""
    blocks = re.findall(r"(?s)as\s`(\S+)`:\n\n(`{3,})\w*\n(.*?)^\2$", page.read_text("utf-8"), re.M)
    for name, _, content in blocks:
        (folder / name).write_text(content, "utf-8")


@each_page()
def test_links_find_their_files_and_headings(page):
    for target, anchor in links(page):
        assert target.exists()
        assert not anchor or anchor in anchors(target)


def test_the_readme_lists_every_page_and_every_picture_is_shown():
    assert set(PAGES[1:]) <= {target for target, _ in links(PAGES[0])}
    linked = {target for page in PAGES for target, _ in links(page)}
    assert set((ROOT / "docs/images").iterdir()) <= linked


def test_the_pages_that_the_code_names_exist():
    sources = [path for name in CODE for path in (ROOT / name).rglob("*.py")]
    code = "\n".join(path.read_text("utf-8") for path in sources)
    named = re.findall(r"\bdocs/[\w/-]+(?:\.\w+)?", code)
    assert named and [name for name in named if not (ROOT / name).exists()] == []


@each_page(">>> ")
def test_the_examples_in_python_run(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    assert doctest.testfile(str(page), module_relative=False, encoding="utf-8").failed == 0


def test_every_work_that_a_solver_cites_is_in_the_bibliography():
    bibliography = (ROOT / "docs/methods/bibliography.md").read_text("utf-8")
    bibliography = " ".join(bibliography.split())
    sources = (ROOT / "lopviz/solvers").rglob("*.py")
    docstrings = [ast.get_docstring(ast.parse(path.read_text("utf-8"))) for path in sources]
    titles = re.findall(r'"(.*?)"', " ".join(" ".join(docstrings).split()))
    assert titles and [title for title in titles if f'"{title}"' not in bibliography] == []


@each_page("```console")
def test_the_commands_print_what_the_manual_shows(page, tmp_path, monkeypatch, capsys):
    """They run in a folder that holds only what the page gives."""
    monkeypatch.chdir(tmp_path)
    save_files(page, tmp_path)
    block = "".join(re.findall(r"```console\n(.*?)```", page.read_text("utf-8"), re.S))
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


def test_the_lesson_in_the_tutorial_holds(tmp_path):
    save_files(ROOT / "docs/tutorial/class.md", tmp_path)
    lesson = read_lesson(tmp_path / "stuck.md")
    findings = check(lesson, lesson.pages[0], build_scene(lesson, lesson.pages[0])).claims
    assert [one.is_wrong for one in findings] == [False, False]


@pytest.mark.parametrize("module", MODULES_WITH_EXAMPLES)
def test_the_examples_in_docstrings_run(module):
    """Every prompt in the source must run, also one in a docstring that doctest cannot find."""
    imported = import_module(module)
    prompts = PROMPT.findall(Path(imported.__file__).read_text("utf-8"))
    result = doctest.testmod(imported)
    assert (result.attempted, result.failed) == (len(prompts), 0)
