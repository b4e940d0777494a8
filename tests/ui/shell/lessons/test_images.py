"""A lesson shows the pictures in its own folder, and opens nothing else."""

import os
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image, ImageQt

from lopviz.ui.shell.lessons.markdown_view import MarkdownView
from tests.ui.driving import settle

pytestmark = pytest.mark.skipif(os.name == "nt", reason="the folder has links and a named pipe")

GREEN = (0, 200, 0)
WRITER = """
import sys, time
while True:
    print()
    open(sys.argv[1], "w").close()
    time.sleep(0.001)
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A lesson's folder with green pictures in it and beside it, where the program was started."""
    monkeypatch.chdir(tmp_path)
    (made := tmp_path / "lesson").mkdir()
    (made / "figures").mkdir()
    for name in ("a.png", "a.gif", "a.jpg", "figures/図 1.png", "../outside.png"):
        Image.new("RGB", (40, 30), GREEN).save(made / name)
    Image.new("RGB", (3000, 1500), GREEN).save(made / "wide.png")
    (made / "link-in.png").symlink_to("a.png")
    (made / "link-out.png").symlink_to("../outside.png")
    (made / "up").symlink_to("..")
    (made / "loop.png").symlink_to("loop.png")
    (made / "empty.png").touch()
    (made / "svg.png").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        'width="40" height="30">'
        f'<image width="40" height="30" xlink:href="{tmp_path}/outside.png"/>'
        "</svg>"
    )
    return made


@pytest.fixture
def prose(qtbot):
    qtbot.addWidget(made := MarkdownView())
    made.resize(300, 400)
    made.show()
    return made


def green_size(widget):
    pixels = np.asarray(ImageQt.fromqpixmap(widget.grab()).convert("RGB"), int)
    green = np.abs(pixels - GREEN).sum(axis=2) < 12
    return green.any(axis=0).sum(), green.any(axis=1).sum()


def test_an_opened_lesson_shows_its_picture(window, folder):
    (folder / "mine.md").write_text("# Mine\n\n## One\n\n![A square](a.png)\n\n```lopviz\n```\n")
    window.open_path("lesson/mine.md")
    settle(window)
    assert green_size(window.findChild(MarkdownView)) == (40, 30)


@pytest.mark.parametrize(
    "address",
    ["./a.png", "a.gif", "a.jpg", "<figures/図 1.png>", "figures/図%201.png", "link-in.png"],
)
def test_pictures_in_the_folder_are_shown(prose, folder, address):
    prose.write(f"🏆\n\n![]({address})![]({address})", folder)
    assert green_size(prose) == (80, 30)


def test_a_wide_picture_shrinks_in_proportion(prose, folder):
    prose.write("![Wide](wide.png)", folder)
    for room in (300, 200, 500):
        prose.resize(room, 400)
        width, height = green_size(prose)
        assert room - 30 < width <= room and height == pytest.approx(width / 2, abs=2)


@pytest.mark.parametrize(
    "address",
    [
        "outside.png",
        "../outside.png",
        "%2e%2e/outside.png",
        "{top}/outside.png",
        "file://{top}/outside.png",
        "link-out.png",
        "up/outside.png",
        "loop.png",
        "figures",
        "empty.png",
        "svg.png",
        "a%00.png",
        "x" * 300,
    ],
    ids=lambda address: address[:30],
)
def test_anything_else_is_replaced_by_a_note(prose, folder, address):
    image = f"![alt]({address.format(top=folder.parent)})"
    prose.write(f"{image}\n\n| In a table |\n| --- |\n| [{image}](#1) |", folder)
    assert green_size(prose) == (0, 0) and prose.toPlainText().count("is not shown") == 2


def test_a_named_pipe_is_never_opened(prose, folder):
    os.mkfifo(pipe := folder / "pipe.png")
    # Each reader is let go at once, from a process since a blocked Qt would hold the GIL.
    command = [sys.executable, "-uc", WRITER, pipe]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as writer:
        try:
            writer.stdout.readline()
            prose.write(f"![a](pipe.png) ![b]({pipe}) ![c]({pipe.as_uri()})", folder)
            prose.grab()
        finally:
            writer.kill()
            pipe.unlink()
        assert writer.stdout.read() == b""
    assert prose.toPlainText().count("is not shown") == 3
