"""Making a survey's descents in the background."""

from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from lopviz.ui.classroom.landscape.survey_model import SurveyViewModel
from lopviz.ui.widgets.actions import action
from lopviz.ui.widgets.task import Task

_POLL_MILLISECONDS = 150


class SurveyRunner(QObject):
    """The background task of a model's survey, and the action that pauses it."""

    progressed = Signal()
    failed = Signal(object)

    def __init__(self, parent: QWidget, model: SurveyViewModel) -> None:
        super().__init__(parent)
        self._parent, self._model = parent, model
        tip = "Stop the descents in the background, or go on with them"
        self.pause = action(self, "Pause the &descents", tip, "X", self._toggle, checkable=True)
        self.pause.setIconText("Pause")
        self.pause.setEnabled(False)
        self.pause.toggled.connect(partial(setattr, model, "paused"))
        self._task: Task | None = None
        self._timer = QTimer(self, interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._poll)
        model.survey_changed.connect(self._resume)

    def _resume(self) -> None:
        """Make the descents that are left, if any."""
        self._stop()
        if (survey := self._model.survey) is not None and survey.done < survey.total:
            self._task = Task(
                self._parent, None, survey.run, lambda _: self._poll(), self.failed.emit
            )
            self._timer.start()
        self.pause.setChecked(False)
        self.pause.setEnabled(self._task is not None)

    def _stop(self) -> None:
        self._timer.stop()
        if self._task is not None:
            self._task.cancel()
        self._task = None

    def _toggle(self) -> None:
        (self._stop if self.pause.isChecked() else self._resume)()
        self.progressed.emit()

    def _poll(self) -> None:
        if (survey := self._model.survey) is None:
            return
        if self._task is None or not self._task.pending:
            self._timer.stop()
            self.pause.setEnabled(survey.done < survey.total)
            self.pause.setChecked(self.pause.isEnabled())
        self.progressed.emit()
