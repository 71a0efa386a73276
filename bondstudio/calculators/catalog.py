"""The calculators, in the order of their tabs."""

from bondstudio.calculators.between import inputs as between_inputs
from bondstudio.calculators.between import report as between_report
from bondstudio.calculators.between import solution as between_solution
from bondstudio.calculators.between import why as between_why
from bondstudio.calculators.bill import inputs as bill_inputs
from bondstudio.calculators.bill import report as bill_report
from bondstudio.calculators.bill import solution as bill_solution
from bondstudio.calculators.bill import why as bill_why
from bondstudio.calculators.bond import inputs as bond_inputs
from bondstudio.calculators.bond import report as bond_report
from bondstudio.calculators.bond import solution as bond_solution
from bondstudio.calculators.bond import why as bond_why
from bondstudio.calculators.calculator import Calculator
from bondstudio.calculators.callable import inputs as callable_inputs
from bondstudio.calculators.callable import report as callable_report
from bondstudio.calculators.callable import solution as callable_solution
from bondstudio.calculators.callable import why as callable_why
from bondstudio.calculators.curve import history as curve_history
from bondstudio.calculators.curve import inputs as curve_inputs
from bondstudio.calculators.curve import report as curve_report
from bondstudio.calculators.portfolio import inputs as portfolio_inputs
from bondstudio.calculators.portfolio import report as portfolio_report
from bondstudio.calculators.time_value import report as time_value

CALCULATORS = {
    calculator.key: calculator
    for calculator in (
        Calculator(
            "bill",
            "Bill",
            bill_inputs.FORM,
            lambda session: bill_report.report(session.bill),
            bill_solution.follow,
            bill_why.study,
        ),
        Calculator(
            "bond",
            "Bond",
            bond_inputs.FORM,
            lambda session: bond_report.report(session.bond),
            bond_solution.follow,
            bond_why.study,
        ),
        Calculator(
            "between",
            "Between coupons",
            between_inputs.FORM,
            lambda session: between_report.report(session.between),
            between_solution.follow,
            between_why.study,
        ),
        Calculator(
            "callable",
            "Callable",
            callable_inputs.FORM,
            lambda session: callable_report.report(session.callable),
            callable_solution.follow,
            callable_why.study,
        ),
        Calculator(
            "curve",
            "Curve",
            curve_inputs.FORM,
            curve_report.report,
            curve_history.follow,
        ),
        Calculator(
            "time_value",
            "Time value",
            time_value.FORM,
            lambda session: time_value.report(session.time_value),
            time_value.follow,
        ),
        Calculator("portfolio", "Portfolio", portfolio_inputs.FORM, portfolio_report.report),
    )
}
