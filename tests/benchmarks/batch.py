"""`bondstudio batch`, file to file as a whole process."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from bondstudio.api import price_bonds
from tests.benchmarks.scale import SETTLEMENT, by_turns, random_bonds, seconds, show

SCRIPT = Path(__file__).with_name("quantlib_script.py")


def write(path, count, differing=False):
    """With `differing`, each row also quotes a yield that is 5 to 50 bp above ours."""
    maturity, coupon, price = random_bonds(count)
    columns = {"maturity": maturity.astype(str), "coupon": coupon, "price": price}
    if differing:
        ours = price_bonds(settlement=SETTLEMENT, maturity=maturity, coupon=coupon, price=price)
        gaps = np.random.default_rng(1).uniform(0.05, 0.5, count)
        columns["yield"] = np.char.mod("%.3f", ours.yield_ + gaps)
    rows = enumerate(zip(*(map(str, each.tolist()) for each in columns.values()), strict=True))
    with path.open("w") as file:
        file.write(f"id,settlement,{','.join(columns)}\n")
        file.writelines(f"B{n},{SETTLEMENT},{','.join(cells)}\n" for n, cells in rows)


def run(*arguments, code=0):
    """The peak memory of a Python process, in GB."""
    with subprocess.Popen([sys.executable, *arguments], stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    assert os.waitstatus_to_exitcode(status) == code
    return usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6)


def main():
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "in.csv"), Path(folder, "out.csv")
        batch = ("-m", "bondstudio", "batch", source, "--output", target)
        for differing, name in ((True, "yields that all differ"), (False, "prices alone")):
            write(source, 100_000, differing)
            script = [lambda: run(SCRIPT, source, Path(folder, "theirs.csv"))]
            ours, times, _ = by_turns(lambda: run(*batch), script * 3)
            theirs = np.median(times)
            assert ",agrees," not in target.read_text()
            show(f"100,000 rows, {name}", ours, "s")
            show("  the QuantLib script", theirs, "s")
            show(f"  times faster, {name}", theirs / ours, at_least=12)
        large = Path(folder, "large.csv")
        write(large, 1_000_000)
        longer = [lambda: run(*batch[:3], large, *batch[4:])]
        ours, times, memory = by_turns(lambda: run(*batch), longer * 3)
        show("1,000,000 rows", np.median(times), "s")
        show("Times as long as 100,000", np.median(times) / ours, at_most=12)
        show("Peak memory", max(memory), "GB", at_most=2)
        write(source, 2_000_001)
        show("Refusing 2,000,001 rows", seconds(lambda: run(*batch, code=2))[0], "s")
