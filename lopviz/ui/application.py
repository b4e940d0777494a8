"""Starting and ending the Qt application."""

import signal
import sys

from PySide6.QtCore import QCoreApplication, QEvent, QSettings, QTimer
from PySide6.QtWidgets import QApplication

from lopviz.ui.window import Window

_SWITCH_SECONDS = 0.0005
"""Between slices the worker needs the GIL back many times. By default each wait could be 5 ms."""


def set_up_application() -> QApplication:
    """Make the application, or adopt the one that exists."""
    existing = QApplication.instance()
    application = existing if isinstance(existing, QApplication) else QApplication(sys.argv[:1])
    application.setApplicationName("lopviz")
    application.setStyle("Fusion")
    sys.setswitchinterval(_SWITCH_SECONDS)
    return application


def dispose(window: Window) -> None:
    """Close a window and destroy it now. A plot that outlives the application crashes on exit.

    Nothing is asked: unsaved edits are left in recovery files for the next launch.
    """
    window.documents.let_go()
    window.close()
    window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def run_window(path: str | None) -> int:
    """Show the window until it is closed. A file of data on the command line plays at once."""
    application = set_up_application()
    window = Window(
        QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "lopviz", "lopviz")
    )
    window.show()
    if path is not None:
        window.open_path(path, play=True)
    window.documents.offer_recovery()
    signal.signal(signal.SIGINT, lambda *_: application.exit(130))
    # Python handles a signal only when it gets to run.
    heartbeat = QTimer(window, interval=200)
    heartbeat.timeout.connect(lambda: None)
    heartbeat.start()
    code = application.exec()
    dispose(window)
    return code
