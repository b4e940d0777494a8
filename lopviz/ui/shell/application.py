"""Starting and ending the Qt application."""

import os
import signal
import sys
import traceback
from contextlib import closing, nullcontext
from functools import partial

from PySide6.QtCore import QCoreApplication, QEvent, QSettings, QTimer
from PySide6.QtWidgets import QApplication

from lopviz.api.preparing.launching import BackgroundPreparation
from lopviz.ui.shell.window import Window
from lopviz.ui.widgets.text import show_error

_SWITCH_SECONDS = 0.0005
"""Between slices the worker needs the GIL back many times. By default each wait could be 5 ms."""
_WINDOWS_SWITCH_SECONDS = 0.001
"""Windows waits for whole milliseconds, so a shorter interval would be a busy wait."""
_PREPARING_DELAY_SECONDS = 1.5
"""The first picture and the first solver go first."""


def set_up_application() -> QApplication:
    """Make the application, or adopt the one that exists."""
    existing = QApplication.instance()
    application = existing if isinstance(existing, QApplication) else QApplication(sys.argv[:1])
    application.setApplicationName("lopviz")
    application.setStyle("Fusion")
    sys.setswitchinterval(_WINDOWS_SWITCH_SECONDS if sys.platform == "win32" else _SWITCH_SECONDS)
    return application


def dispose(window: Window) -> None:
    """Close a window and destroy it now. A plot that outlives the application crashes on exit.

    Nothing is asked: unsaved edits are left in recovery files for the next launch.
    """
    window.documents.abandon()
    window.close()
    window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def run_window(path: str | None) -> int:
    """Show the window until it is closed. A file of data on the command line plays at once."""
    application = set_up_application()
    window = Window(
        QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "lopviz", "lopviz")
    )
    window.show_on_screen()
    sys.excepthook = partial(_tell_of_fault, window, set())
    if path is not None:
        window.open_path(path, play=True)
    window.documents.offer_recovery()
    signal.signal(signal.SIGINT, lambda *_: application.exit(130))
    # Python handles a signal only when it gets to run.
    heartbeat = QTimer(window, interval=200)
    heartbeat.timeout.connect(lambda: None)
    heartbeat.start()
    unwanted = os.environ.get("LOPVIZ_NO_PREPARE")
    with nullcontext() if unwanted else closing(BackgroundPreparation(_PREPARING_DELAY_SECONDS)):
        code = application.exec()
    sys.excepthook = sys.__excepthook__
    dispose(window)
    return code


def _tell_of_fault(
    window: Window, told: set[str], kind: type, error: BaseException, _: object
) -> None:
    """Without a terminal, an error in a slot would go unseen. One that repeats is told once."""
    traceback.print_exception(error)
    if (place := "".join(traceback.format_tb(error.__traceback__))) not in told:
        told.add(place)
        heading = "Something went wrong. Your data is kept, and can still be saved."
        show_error(window, heading, f"{kind.__name__}: {error}")
