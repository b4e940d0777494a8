"""The Partition page's part of the sidebar."""

import math

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QComboBox, QSlider

from lopviz.problems.partition import Objective
from lopviz.ui.partition.model.problem import LaidOutProblem
from lopviz.ui.partition.narration import AIMS
from lopviz.ui.widgets.data_heading import DataHeading
from lopviz.ui.widgets.parameter_form import FloatBox, IntegerBox, add_field, compact_form
from lopviz.ui.widgets.text import wrapping_tooltip
from lopviz.words import counted, number

_NOTCHES = 300
_TIP = "The most that the tasks of one block may weigh together ([ and ])"


class _SizeBox(FloatBox):
    """A spin box that shows no trailing zeros."""

    def textFromValue(self, value: float) -> str:
        return self.locale().toString(value, "g", 15).replace(self.locale().groupSeparator(), "")


class DataPanel(DataHeading):
    """The panel that describes the graph, and has the fields for what is asked of its blocks.

    The slider runs from the heaviest vertex to the weight of all, in equal ratios.
    """

    size_chosen = Signal(float)

    def __init__(self) -> None:
        super().__init__(most_lines=3)
        self.least = self.most = self.grain = 1.0
        self.shape, self.aim = QComboBox(), QComboBox()
        self.shape.addItems(["any number", "a fixed number"])
        self.aim.addItems([AIMS[objective] for objective in Objective])
        self.parts = IntegerBox(minimum=1)
        self.imbalance = FloatBox(decimals=1, minimum=0, maximum=1e6, suffix=" %")
        self.box = _SizeBox(decimals=12, minimum=1e-12, maximum=1e18)
        for box in (self.parts, self.imbalance, self.box):
            box.setKeyboardTracking(False)
        self.box.valueChanged.connect(self.size_chosen)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(_NOTCHES)
        self.slider.setPageStep(_NOTCHES // 10)
        self.slider.setAccessibleName("Block size slider")
        self.slider.setToolTip(wrapping_tooltip(_TIP))
        # A click leaves the arrow keys to the run.
        self.slider.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.slider.valueChanged.connect(self._slide)
        choices, self._numbers = compact_form(), compact_form()
        add_field(choices, "Minimise", "What is to be as small as possible", self.aim)
        add_field(choices, "Blocks", "Whether the number of blocks is free or given", self.shape)
        add_field(self._numbers, "How many", "How many blocks to make, none empty", self.parts)
        tip = "How far above the average load a block may weigh. It sets the block size."
        add_field(self._numbers, "Over average", tip, self.imbalance)
        add_field(self._numbers, "Block size", _TIP, self.box)
        self.column.addLayout(choices)
        self.column.addLayout(self._numbers)
        self.column.addWidget(self.slider)

    def _show_variant(self, problem: LaidOutProblem) -> None:
        parts, limited = problem.parts, problem.limited
        self._numbers.setRowVisible(self.parts, parts is not None)
        self._numbers.setRowVisible(self.imbalance, problem.imbalance is not None)
        self._numbers.setRowVisible(self.box, limited)
        self.slider.setVisible(limited)
        with QSignalBlocker(self.shape), QSignalBlocker(self.aim):
            self.shape.setCurrentIndex(parts is not None)
            self.aim.setCurrentText(AIMS[problem.objective])
        with QSignalBlocker(self.parts), QSignalBlocker(self.imbalance):
            self.parts.setMaximum(max(problem.dag.size, 1))
            self.parts.setValue(parts or 1)
            self.imbalance.setValue(100 * (problem.imbalance or 0))

    def show_problem(self, problem: LaidOutProblem) -> None:
        """Describe a problem."""
        dag = problem.dag
        total = dag.weight_units.decode(int(dag.whole_weights.sum()))
        self._show_variant(problem)
        self.title.set_text(problem.title)
        self.summary.setText(f"{counted(dag.size, 'task')}, {counted(len(dag.costs), 'edge')}")
        self.summary.setToolTip(f"The tasks weigh {number(total)} in all.")
        self.least = float(dag.weights.max(initial=0)) or 1.0
        self.most = max(total, self.least)
        whole = bool((dag.weights % 1 == 0).all())
        self.grain = 1.0 if whole else 10.0 ** (math.floor(math.log10(self.least)) - 1)
        self.slider.setEnabled(self.most > self.least)
        with QSignalBlocker(self.box), QSignalBlocker(self.slider):
            self.box.setSingleStep(self.grain)
            self.box.setValue(problem.plain_size)
            if self.most > self.least and self._size_at(self.slider.value()) != problem.block_size:
                share = math.log(problem.block_size / self.least, self.most / self.least)
                self.slider.setValue(round(_NOTCHES * min(share, 1)))

    def rounded(self, size: float) -> float:
        """Give the nearest size that is worth trying."""
        return max(self.least, float(f"{round(size / self.grain) * self.grain:.12g}"))

    def _size_at(self, notch: int) -> float:
        if notch == _NOTCHES:
            return self.most
        return self.rounded(self.least * (self.most / self.least) ** (notch / _NOTCHES))

    def _slide(self, notch: int) -> None:
        self.size_chosen.emit(self._size_at(notch))
