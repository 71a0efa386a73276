"""Ways to fill in a yield curve between the terms at which it is known.

Each takes ascending terms in years with ln(discount factor) at them, and gives ln(discount
factor) at other terms. Before the first term and after the last they extend the curve.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from bondstudio.core.arrays import Floats


@dataclass(frozen=True)
class Interpolation:
    """One method. A `linear` one gives results that are a fixed weighted sum of the knots."""

    name: str
    label: str
    description: str
    log_discount: Callable[[Floats, Floats, Floats], Floats]
    linear: bool = True


def _log_linear(knots: Floats, logs: Floats, years: Floats) -> Floats:
    knots, logs = np.concatenate([[0.0], knots]), np.concatenate([[0.0], logs])
    last_slope = (logs[-1] - logs[-2]) / (knots[-1] - knots[-2])
    return np.asarray(np.interp(years, knots, logs) + last_slope * np.maximum(years - knots[-1], 0))


INTERPOLATIONS = {
    method.name: method
    for method in (
        Interpolation(
            "log-linear",
            "Log-linear discount",
            "the forward rate is constant between neighbouring terms",
            _log_linear,
        ),
    )
}
