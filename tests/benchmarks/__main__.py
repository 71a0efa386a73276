"""`python packaging/run.py bench [NAME...]`. Exits with 1 if a target is missed."""

import importlib
import os
import platform
import sys

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as in the app, and for the peers too
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed copy has compiled modules

from tests.benchmarks.scale import MISSED

# The ladders come first, so that their first answer pays for its imports.
NAMES = ("ladders", "engine", "options", "tax", "batch", "window")

wanted = sys.argv[1:] or NAMES
if not set(wanted) <= set(NAMES):
    sys.exit(f"The benchmarks are {', '.join(NAMES)}.")
print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
for name in wanted:
    print(f"\n{name}", flush=True)
    importlib.import_module(f"tests.benchmarks.{name}").main()
print(f"\nMissed: {', '.join(map(str.strip, MISSED))}" if MISSED else "\nEvery target is met.")
sys.exit(bool(MISSED))
