"""A form made from a `Settings` dataclass."""

from collections.abc import Mapping

from PySide6.QtCore import QEvent, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QFormLayout,
    QSizePolicy,
    QSpinBox,
    QWidget,
)

from lopviz.settings import Setting, Settings, Value
from lopviz.ui.widgets.text import plain_label, wrapping_tooltip

_MAX_INT = 2**31 - 1
_WIDEST_LINES = 12


def _claims_space(event: QEvent) -> bool:
    """Tell whether a box is being asked to keep Space, which belongs to Play."""
    return (
        event.type() == QEvent.Type.ShortcutOverride
        and isinstance(event, QKeyEvent)
        and event.key() == Qt.Key.Key_Space
    )


class IntegerBox(QSpinBox):
    """A spin box for an integer, which leaves Space to the transport."""

    def event(self, event: QEvent) -> bool:
        return not _claims_space(event) and super().event(event)


class FloatBox(QDoubleSpinBox):
    """A spin box for a real number, which shows 0.01 rather than 0.010000."""

    def event(self, event: QEvent) -> bool:
        return not _claims_space(event) and super().event(event)

    def textFromValue(self, value: float) -> str:
        text = f"{value:.{self.decimals()}f}".rstrip("0").rstrip(".")
        return text.replace(".", self.locale().decimalPoint())


Field = QCheckBox | QComboBox | QSpinBox | FloatBox


def compact_form(parent: QWidget | None = None) -> QFormLayout:
    """Make the layout that every form in a sidebar has."""
    form = QFormLayout(parent)
    form.setContentsMargins(0, 0, 0, 0)
    form.setVerticalSpacing(4)
    form.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
    form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    return form


def add_field(form: QFormLayout, label: str, tip: str, field: QWidget) -> None:
    """Add a labelled row whose field may be narrower than its longest value."""
    field.setAccessibleName(label)
    field.setToolTip(wrapping_tooltip(tip))
    field.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    field.setMinimumWidth(70)
    if isinstance(field, QComboBox) and field.count():
        # A row too narrow for its longest choice wraps, so that the field stands below its label.
        field.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        field.setMinimumWidth(
            min(field.sizeHint().width(), _WIDEST_LINES * field.fontMetrics().height())
        )
    if isinstance(field, QCheckBox):
        field.setText(label)
        form.addRow(field)
        return
    caption = plain_label(label)
    caption.setToolTip(wrapping_tooltip(tip))
    form.addRow(caption, field)


class ParameterForm(QWidget):
    """A form with a field for each parameter. A field takes only valid values."""

    edited = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._form = compact_form(self)
        self.fields: dict[str, Field] = {}

    def build(self, parameters: type[Settings], values: Mapping[str, Value]) -> None:
        """Show the fields of a dataclass, with `values` in place of its defaults."""
        while self._form.rowCount():
            self._form.removeRow(0)
        self.fields = {}
        for about in parameters.describe():
            self.fields[about.name] = field = self._field(about)
            with QSignalBlocker(field):
                _fill(field, values.get(about.name, about.default))
            add_field(self._form, about.label, f"{about.help} [{about.name}]", field)

    def values(self) -> dict[str, Value]:
        """Give what the fields hold."""
        return {name: _read(field) for name, field in self.fields.items()}

    def _field(self, about: Setting) -> Field:
        if about.choices:
            choice = QComboBox()
            for title, value in zip(about.titles, about.choices, strict=True):
                choice.addItem(title, value)
            choice.currentIndexChanged.connect(self.edited)
            return choice
        if isinstance(about.default, bool):
            tick = QCheckBox()
            tick.toggled.connect(self.edited)
            return tick
        box: QSpinBox | FloatBox
        if isinstance(about.default, int):
            box = IntegerBox(minimum=int(about.low), maximum=int(min(about.high, _MAX_INT)))
        else:
            box = FloatBox(decimals=6, minimum=about.low, maximum=about.high)
            box.setSingleStep(0.01 if about.high <= 1 else 0.1)
        box.setKeyboardTracking(False)
        box.setSpecialValueText(about.at_low)
        box.valueChanged.connect(self.edited)
        return box


def _fill(field: Field, value: Value) -> None:
    if isinstance(field, QComboBox):
        field.setCurrentIndex(field.findData(str(value)))
    elif isinstance(field, QCheckBox):
        field.setChecked(bool(value))
    elif isinstance(field, QSpinBox):
        field.setValue(int(value))
    else:
        field.setValue(float(value))


def _read(field: Field) -> Value:
    if isinstance(field, QComboBox):
        return str(field.currentData())
    return field.isChecked() if isinstance(field, QCheckBox) else field.value()
