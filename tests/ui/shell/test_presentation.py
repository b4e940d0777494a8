import pytest
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QLabel,
    QMessageBox,
    QSplitterHandle,
    QTextBrowser,
    QWidget,
)

import lopviz
from lopviz.ui.shell.pages import PAGES
from lopviz.ui.widgets.sidebar import Sidebar
from lopviz.ui.widgets.theme import pen
from tests.ui.driving import press, settle


def sizes(window):
    # A splitter's handles come and go with the panes that it holds.
    lasting = [one for one in window.findChildren(QWidget) if not isinstance(one, QSplitterHandle)]
    return {one: round(one.font().pointSizeF(), 3) for one in lasting}


def test_all_type_and_lines_grow_and_come_back(window, tab):
    before, usual = sizes(window), QApplication.font().pointSizeF()
    press(window, "F5")
    assert window.isFullScreen() and pen("black").widthF() > 1.5
    assert not tab.findChild(Sidebar).isVisible()
    during = sizes(window)
    assert all(during[one] > 1.05 * size for one, size in before.items() if one.isVisible())
    press(window, "Esc")
    assert not window.isFullScreen() and pen("black").widthF() == 1
    assert {one: size for one, size in sizes(window).items() if one in before} == before
    assert QApplication.font().pointSizeF() == usual and tab.findChild(Sidebar).isVisible()


def test_keys_alone_reach_every_view_of_every_page(window):
    press(window, "F5")
    for number, key in enumerate(PAGES, 1):
        press(window, f"Ctrl+{number} Right")
        tab = window.tab
        assert tab.key == key and tab.player.step > 0
        panes = [pane for pane in tab.area.panes().values() if pane.isVisible()]
        for digit, pane in enumerate(panes, 1):
            press(window, str(digit))
            assert [one for one in panes if one.isVisible()] == [pane]
            assert str(digit) in [one.text() for one in pane.header.findChildren(QLabel)]
        press(window, "0")
        assert all(pane.isVisible() for pane in panes)


def test_help_lists_the_keys_of_the_page_and_the_version(window):
    press(window, "F1")
    dialog = window.findChild(QDialog)
    text = dialog.findChild(QTextBrowser).toPlainText()
    dialog.close()
    assert all(words in text for words in ("Space", "On a circle", "Ctrl+O", "Presentation"))
    window.activateWindow()
    press(window, "", wait=True)
    press(window, "Shift+F1")
    about = window.findChild(QMessageBox)
    assert lopviz.__version__ in about.text() and not window.windowIcon().pixmap(32).isNull()
    about.close()


def test_a_crowded_page_keeps_its_code_and_titles_readable(window, tab):
    press(window, "Ctrl+U F5 Ctrl+L")
    code, title = tab.step_view.code, tab.area.panes()["table"].title
    assert title.width() >= title.fontMetrics().horizontalAdvance("Ranking")
    code.mark([f"line {number} of some very long code " * 2 for number in range(30)], 20)
    rows, seen = code.rows()
    assert code.type_face().pointSizeF() >= 0.86 * code.font().pointSizeF()
    assert 20 in {rows[row][0] for row in seen} and len(seen) < len(rows)


def test_the_sidebar_comes_back_as_wide_as_it_was(window):
    area = window.show_page("partition").area
    settle(window)
    before = area.findChild(Sidebar).width()
    press(window, "F5")
    window.resize(1900, 1000)
    settle(window)
    press(window, "Esc")
    assert area.findChild(Sidebar).width() == pytest.approx(before, abs=5)
