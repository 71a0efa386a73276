"""What a calculator is, and the boundary at which its failures become messages."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from bondstudio.calculators.form import Form, Inputs, check
from bondstudio.calculators.report import Report
from bondstudio.calculators.session import Session
from bondstudio.calculators.why import Study
from bondstudio.core.errors import InputError

_OUT_OF_RANGE = "These inputs give numbers too large or too small to work with. Check their sizes."


def unchanged(_before: Any, after: Any) -> Any:
    """The `follow` of a calculator whose fields never affect one another."""
    return after


@dataclass(frozen=True)
class Calculator:
    """One tab. `key` names its inputs in the Session.

    `follow` takes the inputs before and after an edit and adds what the edit implies, such as
    a market's conventions, or the last answer as the next question's input. `study` sets up
    the search for why somebody else's yield, price or accrued interest differs.
    """

    key: str
    title: str
    form: Form
    compute: Callable[[Session], Report]
    follow: Callable[[Any, Any], Inputs] = unchanged
    study: Callable[[Any, str], Study] | None = None

    def inputs(self, session: Session) -> Inputs:
        """This calculator's part of a session."""
        inputs: Inputs = getattr(session, self.key)
        return inputs

    def run(self, session: Session) -> Report:
        """The Report, with every figure finite, or an InputError."""
        check(self.form, self.inputs(session))
        try:
            with np.errstate(all="ignore"):
                report = self.compute(session)
        except ArithmeticError as error:
            raise InputError("", _OUT_OF_RANGE) from error
        if any(isinstance(f.value, float) and not math.isfinite(f.value) for f in report.figures):
            raise InputError("", _OUT_OF_RANGE)
        return report

    def edited(self, before: Inputs, after: Inputs) -> Inputs:
        """The inputs once an edit has been followed through."""
        with np.errstate(all="ignore"):
            return self.follow(before, after)
