"""Install the system libraries that Qt needs on Linux, or print the command that does."""

import ctypes
import sys
from pathlib import Path

from packages import install

_MANAGERS = ("apt-get", "dnf", "pacman")
_LIBRARIES = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd-glx", "libglvnd"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig", "fontconfig"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2", "glib2"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon", "libxkbcommon"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb", "libxcb"),
}
_FONTS = {
    ("dejavu",): ("fonts-dejavu-core", "dejavu-sans-fonts", "ttf-dejavu"),
    ("ipa", "cjk"): ("fonts-ipaexfont-gothic", "ipa-ex-gothic-fonts", "otf-ipaexfont"),
}


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def main() -> None:
    """Go on even if that fails: without a window, lopviz still ranks."""
    fonts = " ".join(path.name.lower() for path in Path("/usr/share/fonts").rglob("*"))
    missing = [names for library, names in _LIBRARIES.items() if not _loads(library)]
    missing += [names for words, names in _FONTS.items() if not any(one in fonts for one in words)]
    if missing:
        install("the window", dict(zip(_MANAGERS, zip(*missing, strict=True), strict=True)))


if __name__ == "__main__" and sys.platform.startswith("linux"):
    main()
