"""Whether a window can open. Qt itself would abort the process rather than say so."""

import ctypes
import os
import sys
from importlib import import_module

_X_LIBRARIES = (
    "libxcb-cursor.so.0",
    "libxcb-icccm.so.4",
    "libxcb-keysyms.so.1",
    "libxcb-shape.so.0",
    "libxkbcommon-x11.so.0",
)
_CURE = "install Qt's system libraries, as docs/install.md lists them"


def obstacle() -> str | None:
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
