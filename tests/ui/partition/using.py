"""Using the Partition tab, and checking what it shows without its own arithmetic."""

import re
from itertools import combinations

from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QMenu, QMessageBox

from tests.ui.driving import right_click, settle, wait_until


def open_text(window, path, text):
    path.write_text(text, "utf-8")
    window.open_path(str(path))
    settle(window)


def answer(window, button):
    """Press a button of the one message box that is open, and give the box's text."""
    (box,) = [one for one in window.findChildren(QMessageBox) if one.isVisible()]
    text = box.text()
    next(one for one in box.buttons() if button in one.text()).click()
    window.activateWindow()
    wait_until(window.isActiveWindow)
    settle(window)
    return text


def blocks(tab):
    names = tab.problem.dag.names
    return [[names[vertex] for vertex in block] for block in tab.model.solution.blocks]


def on_line(tab, spot):
    line = tab.line.layout_now()
    return QPointF(line.x(spot), line.row.center().y())


def on_gauge(tab, spot):
    line = tab.line.layout_now()
    return QPointF(line.x(spot), line.loads.center().y())


def cut_of(dag, order, breaks):
    """Recount a cut, and insist that the order is topological."""
    place = {vertex: position for position, vertex in enumerate(order)}
    assert sorted(place) == list(range(dag.size))
    total = 0
    for tail, head, cost in zip(dag.tails, dag.heads, dag.costs, strict=True):
        assert place[tail] < place[head]
        total += cost * any(place[tail] < point <= place[head] for point in breaks)
    return total


def shown_cut(tab):
    return cut_of(tab.problem.dag, tab.model.solution.order, tab.model.solution.breaks)


def headline_figure(tab):
    (figure,) = re.findall(r"\d+", tab.headline.total.replace(",", ""))
    return int(figure)


def verdict(tab):
    return tab.standing(tab.problem.value(tab.model.solution)).verdict


def pick(window, view, point, words):
    """Right-click, and pick the entry of the menu or of a submenu that begins with some words."""
    menu = right_click(view, point)
    entries = [one for part in (menu, *menu.findChildren(QMenu)) for one in part.actions()]
    next(one for one in entries if one.text().startswith(words)).trigger()
    menu.close()
    window.activateWindow()
    settle(window)


def least_cut(tab):
    """Try all ways to cut the order on show into at most six blocks."""
    dag, order = tab.problem.dag, tab.model.solution.order
    weights = dag.weights[order].tolist()
    return min(
        cut_of(dag, order, breaks)
        for count in range(6)
        for breaks in combinations(range(1, dag.size), count)
        if all(
            sum(weights[start:stop]) <= tab.problem.block_size
            for start, stop in zip((0, *breaks), (*breaks, dag.size), strict=True)
        )
    )
