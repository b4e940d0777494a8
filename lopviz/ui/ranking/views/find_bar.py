"""Finding an item by name, or one of the heaviest upsets, in a long ranking."""

from functools import partial

from PySide6.QtWidgets import QMenu, QPushButton

from lopviz.analysis.upsets import upsets_of
from lopviz.ui.ranking.model.view_model import RankingViewModel
from lopviz.ui.widgets.name_search import NameSearch
from lopviz.ui.widgets.painted_text import abbreviate
from lopviz.ui.widgets.text import menu_text
from lopviz.words import number, ordinal

_UPSETS = 20
_NAME_WIDTH = 200


class FindBar(NameSearch):
    """The search field, and a menu of upsets."""

    def __init__(self, model: RankingViewModel) -> None:
        super().__init__("Find an item by name, or an upset", lambda: model.order.tolist())
        self._model = model
        self.found.connect(lambda item: model.select(() if item is None else (item,)))
        self.upsets = QMenu(self)
        self.upsets.aboutToShow.connect(self._list_upsets)
        button = QPushButton("Upsets")
        button.setToolTip("List the biggest upsets of the order on show")
        button.setMenu(self.upsets)
        self.row.addWidget(button)
        model.problem_changed.connect(lambda: self.set_names(model.problem.names))

    def _list_upsets(self) -> None:
        model = self._model
        upsets = upsets_of(model.problem, model.order, _UPSETS)

        def placed(item: int) -> str:
            name = abbreviate(model.problem.names[item], self.font(), _NAME_WIDTH)
            return f"{name} ({ordinal(model.positions[item] + 1)})"

        self.upsets.clear()
        self.upsets.addAction(
            f"The biggest {len(upsets.weights)} of {number(upsets.pairs)}"
        ).setEnabled(False)
        for winner, loser, weight in zip(
            upsets.winners.tolist(), upsets.losers.tolist(), upsets.weights.tolist(), strict=True
        ):
            text = menu_text(f"{placed(winner)} over {placed(loser)}: {number(weight)}")
            self.upsets.addAction(text, partial(model.select, (winner, loser)))
