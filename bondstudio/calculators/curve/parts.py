"""The Curve tab, put together."""

from bondstudio.calculators.calculator import Parts
from bondstudio.calculators.curve.history import follow
from bondstudio.calculators.curve.inputs import FORM
from bondstudio.calculators.curve.report import report

PARTS = Parts(FORM, report, follow)
