from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QToolButton

from lopviz.ui.widgets.pane_header import PaneHeader


def test_buttons_give_way_to_the_title_and_stay_within_reach(qtbot):
    actions = [QAction(text) for text in ("Compare", "Best", "Triangles")]
    header = PaneHeader("Results in rank order", "", actions)
    qtbot.addWidget(header)
    header.show()
    needed, counts = header.title.fontMetrics().horizontalAdvance(header.title.text()), set()
    for width in range(needed + 70, needed + 400, 30):
        header.resize(width, header.height())
        buttons = [one for one in header.findChildren(QToolButton) if one.isVisible()]
        reached = [one.defaultAction() for one in buttons if one.defaultAction()]
        counts.add(len(reached))
        for more in [one for one in buttons if one.accessibleName().startswith("More")]:
            more.click()
            reached += header.findChild(QMenu).actions()
            header.findChild(QMenu).close()
        assert header.title.width() >= needed and reached == actions
    assert {0, 3} <= counts
