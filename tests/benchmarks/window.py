"""The real window on an X server: start-up, keystrokes, drags, a large portfolio and memory."""

import os
import shutil
import subprocess
import sys
import tempfile

import numpy as np

from tests.benchmarks.scale import MISSED, seconds, show

# Both end at the first idle moment after their window has been painted.
_UNTIL_PAINTED = """
import os
from PySide6 import QtCore, QtWidgets

def run():
    app = QtWidgets.QApplication.instance()
    while not any(w.isVisible() and w.windowHandle().isExposed() for w in app.topLevelWidgets()):
        app.processEvents()
    app.processEvents()
    app.processEvents()
    os._exit(0)

QtWidgets.QApplication.exec = staticmethod(run)
"""
_EMPTY = """
import pyqtgraph
app, window = QtWidgets.QApplication([]), QtWidgets.QMainWindow()
window.setCentralWidget(pyqtgraph.PlotWidget())
window.resize(1280, 720)
window.show()
app.exec()
"""
_OURS = "from bondstudio.cli import main; main([])"


def start_up():
    def once(script):
        return seconds(
            lambda: subprocess.run([sys.executable, "-c", _UNTIL_PAINTED + script], check=True)
        )[0]

    pairs = np.array([(once(_EMPTY), once(_OURS)) for _ in range(32)][1:])
    empty, ours = np.median(pairs, axis=0)
    show("Start, an empty PySide6 and pyqtgraph window", empty, "s")
    show("Start, Bond Studio", ours, "s")
    # Within a pair the machine's speed is nearly the same.
    show("Times as long", np.median(pairs[:, 1] / pairs[:, 0]), at_most=1.25)


def main():
    with tempfile.TemporaryDirectory() as home:
        screen = (
            ["xvfb-run", "-a", "-s", "-screen 0 1920x1080x24"] if shutil.which("xvfb-run") else []
        )
        command = [*screen, sys.executable, "-m", __name__]
        if subprocess.call(command, env=os.environ | {"XDG_CONFIG_HOME": home}):
            MISSED.append("window")


if __name__ == "__main__":
    from tests.benchmarks import gestures, stalls

    start_up()
    gestures.main()
    print("\n  The longest stall, with 50,000 holdings")
    stalls.main()
    sys.stdout.flush()
    os._exit(bool(MISSED))
