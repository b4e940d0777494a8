import re
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import QPoint
from PySide6.QtGui import QContextMenuEvent, QGuiApplication, QImage, QPainter
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from lopviz.problems.generators.tournament import TournamentParameters, tournament
from lopviz.ui.shell.exporting.image_formats import render_image, svg_bytes
from lopviz.ui.shell.exporting.picture import Picture
from lopviz.ui.shell.pages import PAGES
from tests.awkward import write_awkward
from tests.ui.driving import press, settle


def texts_in(path):
    return set(ElementTree.parse(path).getroot().itertext())


def blurred(image):
    plain = image.convertToFormat(QImage.Format.Format_RGBA8888)
    copy = Image.frombytes("RGBA", plain.size().toTuple(), bytes(plain.constBits()))
    return np.array(copy.convert("RGB").resize((160, 80), Image.Resampling.BOX), int)


@pytest.mark.parametrize("page", PAGES)
def test_pixels_and_vectors_look_like_the_page(window, page):
    tab = window.show_page(page)
    settle(window)
    tab.grab()
    QApplication.processEvents()
    seen, picture = blurred(tab.grab().toImage()), Picture(tab)
    drawn = QImage(picture.size, QImage.Format.Format_RGB32)
    with QPainter(drawn) as painter:
        QSvgRenderer(svg_bytes(picture)).render(painter)
    for image in (render_image(picture), drawn):
        assert (np.abs(blurred(image) - seen).max(2) > 50).mean() < 0.01


def test_names_stay_text_and_the_matrix_is_vectors(window, tab, export, tmp_path):
    window.open_path(write_awkward(tmp_path / "data.json"))
    settle(window)
    tab.heatmap.setFocus()
    svg, pdf = export("X", "out.svg"), export("X", "out.pdf").read_bytes()
    names = {"=1+1", "<b>x</b>", 'a"b', "a\\b", "a&b", "two lines", "bell␇", "東京"}
    assert names | {"Results in rank order"} <= texts_in(svg)
    assert "<image" not in svg.read_text("utf-8") and "Pegged" not in texts_in(svg)
    assert b"/FontFile" in pdf and b"/Subtype /Image" not in pdf and b"/Count 1" in pdf


def test_the_key_takes_the_page_or_the_view_with_the_focus(window, tab, export):
    with Image.open(export("X", "page").with_suffix(".png")) as image:
        assert image.width == 2 * tab.width() and image.height > 2 * tab.height()
    tab.digraph.setFocus()
    press(window, "Ctrl+Shift+C")
    assert QGuiApplication.clipboard().image().width() == 2 * tab.area.panes()["digraph"].width()
    assert "Who beat whom" in tab.narration and tab.digraph.hasFocus()
    QGuiApplication.clipboard().clear()


def test_every_view_is_in_the_menu_and_has_a_context_menu(window, tab, export):
    pictures = window.exports.menu.actions()[0].menu()
    for _ in range(2):
        pictures.aboutToShow.emit()
    titles = [f"{pane.title.text()}…" for pane in tab.area.panes().values()]
    assert sorted(one.text() for one in pictures.actions()[3:]) == sorted(titles)
    path = export("X", "out.svg")
    for view, title in (
        (tab.trace, "Cost over steps"),
        (tab.area.panes()["table"].title, "Ranking"),
    ):
        QApplication.sendEvent(
            view, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, QPoint(9, 9), QPoint())
        )
        menu = QApplication.activePopupWidget()
        next(one for one in menu.actions() if "&picture" in one.text()).trigger()
        menu.close()
        settle(window)
        assert title in texts_in(path) and "Who beat whom" not in texts_in(path)
        assert {tab.data_title, tab.headline.total} <= texts_in(path)


def test_a_long_table_is_whole_or_says_that_it_is_not(window, tab, export):
    tab.open_data(tournament(TournamentParameters(items=120), 0), "Many", "")
    settle(window)
    assert any(re.search(r"rows 1–\d+ of 120", text) for text in texts_in(export("X", "page.svg")))
    tab.table.setFocus()
    tab.table.verticalScrollBar().setValue(50)
    before = tab.table.geometry()
    assert set(tab.problem.names) <= texts_in(export("X", "table.svg"))
    assert (tab.table.geometry(), tab.table.verticalScrollBar().value()) == (before, 50)
