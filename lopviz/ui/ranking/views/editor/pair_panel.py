"""The games of the current pair, and every change to its results."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QHBoxLayout,
    QListWidget,
    QSizePolicy,
    QWidget,
)

from lopviz.problems import editing
from lopviz.problems.comparisons import Weights
from lopviz.problems.editing import Editable, Result
from lopviz.problems.games import Games
from lopviz.ui.ranking.views.editor.cross_table import CrossTable
from lopviz.ui.widgets.actions import action, tool_button
from lopviz.ui.widgets.data_heading import ShortLabel
from lopviz.ui.widgets.layouts import stack
from lopviz.ui.widgets.painted_text import abbreviate
from lopviz.ui.widgets.text import menu_text
from lopviz.ui.widgets.type_scale import sized
from lopviz.words import counted

_NAME_WIDTH = 140

Change = Callable[[str, Callable[[], Editable]], bool]
"""Takes the words for the Undo entry, and what makes the new results or raises our error."""


class PairPanel(QWidget):
    """The list of the current pair's games. Buttons and the table's keys change the chosen one."""

    def __init__(self, table: CrossTable, change: Change) -> None:
        super().__init__()
        self._table, self._cells, self._change = table, table.cells, change
        self.title = ShortLabel(1)
        self.title.setFont(sized(self.font(), bold=True))
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.games = QListWidget()
        self.games.setUniformItemSizes(True)
        self.games.setAccessibleName("Games of this pair")
        self.games.setFixedHeight(self.fontMetrics().height() * 3)
        self.games.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.games.currentRowChanged.connect(self._choose)
        self.games.itemClicked.connect(lambda: table.setFocus())
        self.games.itemActivated.connect(lambda: table.type_in_cell())
        self.add = action(self, "Add game", "Let this pair play again", "Ins +", self._add)
        remove = partial(self._enter, "")
        self.remove = action(self, "Remove game", "Remove the chosen game (Delete)", "", remove)
        tips = (
            "Record a win for the row's team (W)",
            "Record a draw (D)",
            "Record a win for the column's team (L)",
        )
        self.outcomes = [
            action(self, "Draw", tip, "", partial(self._record, letter))
            for letter, tip in zip("WDL", tips, strict=True)
        ]
        self._lay_out()
        table.selectionModel().currentChanged.connect(self._switch)
        table.cycle_asked.connect(self._cycle)
        table.keyed.connect(self._enter)
        table.cells.typed.connect(self._type)

    def refresh(self) -> None:
        """List the current pair's games."""
        data, (row, column) = self._cells.results, self._pair()
        games = self._cells.games(row, column)
        self.setVisible(isinstance(data, Games))
        self._cells.chosen = max(min(self._cells.chosen, len(games) - 1), 0)
        with QSignalBlocker(self.games):
            self.games.clear()
            if isinstance(data, Games):
                self.games.addItems([_game_text(data, game, row, column) for game in games])
            self.games.setCurrentRow(self._cells.chosen)
        self.title.set_text(
            f"{data.names[row]} against {data.names[column]}: {counted(len(games), 'game')}"
            if row != column
            else "No pair is chosen"
        )
        for one, team in zip(self.outcomes[::2], (row, column), strict=True):
            name = abbreviate(data.names[team], self.font(), _NAME_WIDTH) if row != column else ""
            one.setText(f"{menu_text(name)} won" if name else "Won")
        for one in self.outcomes:
            one.setEnabled(row != column)
        self.add.setEnabled(row != column and isinstance(data, Games))
        self.remove.setEnabled(bool(games))

    def _lay_out(self) -> None:
        heading = QHBoxLayout()
        heading.addWidget(self.title, 1)
        for one in (self.add, self.remove):
            heading.addWidget(tool_button(one))
        results = QHBoxLayout()
        for one in self.outcomes:
            button = tool_button(one)
            button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            results.addWidget(button)
        stack(self, heading, results, self.games, spacing=3)

    def _pair(self) -> tuple[int, int]:
        at = self._table.currentIndex()
        return at.row(), at.column()

    def _switch(self) -> None:
        # Text left in a cell is handed over before this, while `chosen` is still that cell's.
        self._cells.chosen = 0
        self.refresh()

    def _choose(self, row: int) -> None:
        self._cells.chosen = max(row, 0)

    def _cycle(self) -> None:
        row, column = self._pair()
        if isinstance(self._cells.results, Weights):
            self._table.type_in_cell()
        elif row != column:
            seen = self._cells.seen(row, column)
            result = editing.next_result(seen[self._cells.chosen] if seen else None)
            # Among several games, removing one would turn further presses on its neighbour.
            self._set(row, column, lambda: result or (Result(1) if len(seen) > 1 else None))

    def _record(self, letter: str) -> None:
        self._enter(letter)
        self._table.setFocus()

    def _enter(self, text: str) -> None:
        self._type(*self._pair(), text)

    def _type(self, row: int, column: int, text: str) -> None:
        data = self._cells.results
        if row == column or not (text.strip() or self._cells.index(row, column).data()):
            return
        if isinstance(data, Weights):
            self._change(
                f"the weight of {data.names[row]} over {data.names[column]}",
                lambda: editing.with_weight(data, row, column, editing.parse_weight(text)),
            )
        else:
            self._set(row, column, partial(editing.parse_result, text))

    def _add(self) -> None:
        row, column = self._pair()
        self._cells.chosen = len(self._cells.games(row, column))
        self._set(row, column, lambda: Result(1))
        self.refresh()
        self._table.setFocus()

    def _set(self, row: int, column: int, wanted: Callable[[], Result | None]) -> None:
        data, chosen = self._cells.results, self._cells.chosen
        games = self._cells.games(row, column)

        def changed() -> Editable:
            assert isinstance(data, Games)
            result = wanted()
            if chosen < len(games):
                return editing.with_result(data, games[chosen], row, result)
            return data if result is None else editing.with_game(data, row, column, result)

        self._change(f"the result of {data.names[row]} against {data.names[column]}", changed)


def _game_text(games: Games, game: int, side: int, other: int) -> str:
    result = editing.result_of(games, game, side)
    verb = ("lost to", "drew with", "beat")[result.outcome + 1]
    score = f"  {result}" if result.score else ""
    label = f"  ({games.labels[game]})" if games.labels is not None and games.labels[game] else ""
    return f"{games.names[side]} {verb} {games.names[other]}{score}{label}"
