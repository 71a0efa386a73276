"""Timing, and reporting a figure against its target."""

import time

import numpy as np

MISSED = []
SETTLEMENT = np.datetime64("2026-03-26")


def seconds(work, repeats=1):
    """The median time of `work`, and its last result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return float(np.median(times)), result


def by_turns(ours, theirs, each=3):
    """Our median time, and the time and result of each of `theirs`, with `each` of ours between.

    The machine's speed drifts, and so it drifts for both alike.
    """
    own, others = [], []
    for work in theirs:
        own += [seconds(ours)[0] for _ in range(each)]
        others.append(seconds(work))
    return float(np.median(own)), *zip(*others, strict=True)


def show(name, value, unit="", at_least=None, at_most=None):
    target = ""
    if at_least is not None or at_most is not None:
        met = value >= at_least if at_most is None else value <= at_most
        bound = f"at least {at_least}" if at_most is None else f"at most {at_most}"
        target = f"  (target {bound}: {'met' if met else 'MISSED'})"
        MISSED.extend([] if met else [name])
    print(f"  {name:<52}{value:>10.3g} {unit}{target}", flush=True)


def random_bonds(count):
    """Semiannual bonds of 2 to 30 years: maturities, coupons and clean prices."""
    chance = np.random.default_rng(2026)
    maturity = SETTLEMENT + chance.integers(731, 10_957, count)
    return maturity, chance.integers(1, 65, count) / 8, chance.uniform(80, 120, count).round(4)
