"""`bondstudio batch`, file to file as a whole process."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.scale import SETTLEMENT, random_bonds, seconds, show

SCRIPT = Path(__file__).with_name("quantlib_script.py")


def write(path, count):
    maturity, coupon, price = random_bonds(count)
    rows = enumerate(
        zip(maturity.astype(str).tolist(), coupon.tolist(), price.tolist(), strict=True)
    )
    with path.open("w") as file:
        file.write("id,settlement,maturity,coupon,price\n")
        file.writelines(f"B{n},{SETTLEMENT},{day},{c},{p}\n" for n, (day, c, p) in rows)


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
        write(source, 100_000)
        ours, _ = seconds(lambda: run(*batch), 5)
        theirs, _ = seconds(lambda: run(SCRIPT, source, target))
        show("Bond Studio, 100,000 rows", ours, "s")
        show("QuantLib script, 100,000 rows", theirs, "s")
        show("Times faster", theirs / ours, at_least=8)
        write(source, 1_000_000)
        million, memory = seconds(lambda: run(*batch), 3)
        show("Bond Studio, 1,000,000 rows", million, "s")
        show("Times as long as 100,000", million / ours, at_most=12)
        show("Peak memory", memory, "GB", at_most=2)
        write(source, 2_000_001)
        show("Refusing 2,000,001 rows", seconds(lambda: run(*batch, code=2))[0], "s")
