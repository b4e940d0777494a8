"""Whether a window can open, and drawing without one. Qt would abort rather than say it cannot."""

import ctypes
import os
import sys
from importlib import import_module
from pathlib import Path

_X_LIBRARIES = (
    "libxcb-cursor.so.0",
    "libxcb-icccm.so.4",
    "libxcb-keysyms.so.1",
    "libxcb-shape.so.0",
    "libxkbcommon-x11.so.0",
)
_CURE = "install Qt's system libraries, as docs/guide/install.md lists them"
_DESKTOP_VARIABLES = (
    "QT_QPA_PLATFORMTHEME",
    "QT_QPA_PLATFORM_PLUGIN_PATH",
    "QT_STYLE_OVERRIDE",
    "QT_IM_MODULE",
    "QT_SCALE_FACTOR",
    "QT_SCREEN_SCALE_FACTORS",
    "QT_FONT_DPI",
)
"""These would reach for the display after all, or make a picture depend on whose desk it is."""


def why_no_window() -> str | None:
    """Say why no window can open, if that is so."""
    on_x = sys.platform.startswith("linux") and os.environ.get("QT_QPA_PLATFORM", "") in ("", "xcb")
    on_x = on_x and not os.environ.get("WAYLAND_DISPLAY")
    if on_x and not os.environ.get("DISPLAY"):
        return "there is no display"
    try:
        import_module("PySide6.QtWidgets")
        if on_x:
            for library in _X_LIBRARIES:
                ctypes.CDLL(library)
    except (ImportError, OSError) as error:
        return f"the window cannot open ({error}): {_CURE}"
    if on_x and not _x_server_answers():
        return f"the display {os.environ['DISPLAY']} does not answer"
    return None


def _x_server_answers() -> bool:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    # The connection stays open: a server whose last client leaves resets, and would refuse Qt.
    return not xcb.xcb_connection_has_error(ctypes.c_void_p(xcb.xcb_connect(None, None)))


def start_offscreen() -> str | None:
    """Start Qt so that it draws with no display and says nothing. Say why not, if it cannot."""
    try:
        from PySide6.QtCore import qInstallMessageHandler
        from PySide6.QtGui import QFontDatabase
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        return f"Qt cannot load ({error}): {_CURE}"
    if QApplication.instance() is None:
        for name in _DESKTOP_VARIABLES:
            os.environ.pop(name, None)
        collections: list[Path] = []
        if "WINDIR" in os.environ:  # Without a display, Qt does not ask Windows for its fonts.
            fonts = os.environ.setdefault(
                "QT_QPA_FONTDIR", str(Path(os.environ["WINDIR"], "Fonts"))
            )
            # Nor does it look at collections there, which the Japanese and Chinese fonts are.
            collections = sorted(Path(fonts).glob("*.[tT][tT][cC]"))
        qInstallMessageHandler(lambda *_: None)
        QApplication(["lopviz", "-platform", "offscreen", "-style", "Fusion"])
        for collection in collections:
            QFontDatabase.addApplicationFont(str(collection))
    return None if QFontDatabase.families() else f"Qt finds no font: {_CURE}"
