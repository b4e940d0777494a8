"""Using the window as a person does."""

import time

from PySide6.QtCore import QEventLoop, QPointF, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QMessageBox

from lopviz.ui.widgets.task import Task

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def wait_until(condition, seconds=120):
    deadline, loop = time.monotonic() + seconds, QEventLoop()
    while True:
        QTimer.singleShot(5, loop.quit)
        loop.exec()
        if condition():
            return
        assert time.monotonic() < deadline, "the window did not get there"


def settle(window):
    """Wait until files are read and the frame on show answers every command."""
    wait_until(
        lambda: (
            not any(task.pending for task in window.findChildren(Task)) and window.tab.player.idle
        )
    )


def press(window, keys, *, wait=True):
    for key in keys.split():
        QTest.keySequence(window, key)
    if wait:
        settle(window)


def click(widget, point):
    QTest.mouseClick(widget, LEFT, PLAIN, QPointF(point).toPoint())


def right_click(widget, point):
    """Ask for the context menu, and give it."""
    point = QPointF(point).toPoint()
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, widget.mapToGlobal(point))
    QApplication.sendEvent(widget, event)
    return QApplication.activePopupWidget()


def choose(widget, point, words):
    """Trigger the entry of a context menu that has these words."""
    menu = right_click(widget, point)
    next(one for one in menu.actions() if words in one.text()).trigger()
    menu.close()


def drag(widget, start, end, *, release=True):
    start, end = QPointF(start).toPoint(), QPointF(end).toPoint()
    QTest.mousePress(widget, LEFT, PLAIN, start)
    QTest.mouseMove(widget, (start + end) / 2)
    QTest.mouseMove(widget, end)
    if release:
        QTest.mouseRelease(widget, LEFT, PLAIN, end)


def open_example(window, title):
    next(
        one
        for one in window.menus.examples.actions()
        if title in one.text() and not one.isSeparator()
    ).trigger()
    settle(window)


def dismiss_message(window):
    """Close the one message box that is open, and give its text."""
    (box,) = [one for one in window.findChildren(QMessageBox) if one.isVisible()]
    text = box.text()
    box.close()
    window.activateWindow()
    wait_until(window.isActiveWindow)
    return text


def dismiss_preview(window):
    """Cancel the preview of a file, and give the text that it showed."""
    dialog = window.tab.importer.dialog
    text = " ".join(one.text() for one in dialog.findChildren(QLabel) if one.isVisible())
    dialog.reject()
    window.activateWindow()
    wait_until(window.isActiveWindow)
    return text


def pick_card(window, words):
    """Click the one card of the open question that has these words, and give the heading."""
    dialog = window.tab.importer.dialog
    (card,) = [one for one in dialog.question.cards if words in one.candidate.label.lower()]
    heading = dialog.heading.text()
    assert card.isVisible()
    click(card, card.rect().center())
    settle(window)
    window.activateWindow()
    wait_until(window.isActiveWindow)
    return heading
