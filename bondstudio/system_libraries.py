"""The system libraries that Qt needs on Linux, and the line that installs the missing ones.

`packaging/run.py` loads this before anything is installed, so it uses the standard library only.
"""

import ctypes
import os
import shutil
import sys

# The install command of each package manager, in the order of the names in the tables below.
_MANAGERS = {
    "apt-get": "sudo apt-get install -y",
    "dnf": "sudo dnf install -y",
    "pacman": "sudo pacman -S --needed",
}
_ALWAYS = {
    "libGL.so.1": ("libgl1", "mesa-libGL", "libglvnd"),
    "libEGL.so.1": ("libegl1", "mesa-libEGL", "libglvnd"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2", "glib2"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig", "fontconfig"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon", "libxkbcommon"),
}
_FOR_X11 = {
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb", "libx11"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    "libxcb-render-util.so.0": (
        "libxcb-render-util0",
        "xcb-util-renderutil",
        "xcb-util-renderutil",
    ),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util", "xcb-util"),
    **{
        f"libxcb-{part}.so.{version}": (f"libxcb-{part}{version}", "libxcb", "libxcb")
        for part, version in (
            *(("randr", 0), ("render", 0), ("shape", 0), ("shm", 0)),
            *(("sync", 1), ("xfixes", 0), ("xkb", 1)),
        )
    },
}


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def missing_libraries(x11: bool) -> str | None:
    """A message with the exact install line, if Qt lacks a library here."""
    if not sys.platform.startswith("linux"):
        return None
    needed = _ALWAYS | (_FOR_X11 if x11 else {})
    missing = {library: names for library, names in needed.items() if not _loads(library)}
    if not missing:
        return None
    message = f"Qt needs system libraries that are missing: {', '.join(missing)}."
    for place, (manager, command) in enumerate(_MANAGERS.items()):
        if shutil.which(manager):
            packages = sorted({names[place] for names in missing.values()})
            return f"{message} Install them with:\n\n    {command} {' '.join(packages)}\n"
    return f"{message} Install them with your package manager."


def display_problem() -> str | None:
    """Why the window cannot open here, in place of the abort with which Qt would say it."""
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    wayland = bool(os.environ.get("WAYLAND_DISPLAY"))
    if sys.platform.startswith("linux") and not (platform or wayland or os.environ.get("DISPLAY")):
        return "There is no display for the window; `bondstudio --help` lists what needs none."
    return missing_libraries(x11=platform == "xcb" or not (platform or wayland))
