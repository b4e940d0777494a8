"""Editing and opening as a person does."""

from PySide6.QtWidgets import QMessageBox

from lopviz.api.kinds import kind_of
from tests.ui.driving import settle, wait_until


def reopen(window, path):
    window.open_path(str(path))
    settle(window)
    return window.tab


def edit_by_hand(window, page="ranking", seed=9):
    """Give a page another start, and return that."""
    tab = window.show_page(page)
    settle(window)
    tab.edit("moving", kind_of(tab.problem).common_start(tab.problem, seed))
    settle(window)
    return tab.start


def questions(window):
    return [box.text() for box in window.findChildren(QMessageBox) if box.isVisible()]


def click(window, button):
    """Answer a question that another box follows, or the end of the window."""
    (box,) = [one for one in window.findChildren(QMessageBox) if one.isVisible()]
    next(one for one in box.buttons() if button in one.text()).click()
    wait_until(lambda: questions(window) or not window.isVisible(), 20)


def words_of(tab):
    """A file holds one run and not all that is known, so only the verdict's start is kept."""
    return tab.data_title, tab.player.step, tab.headline.total, tab.headline.verdict.split(".")[0]
