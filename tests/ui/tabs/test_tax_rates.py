"""Typing tax rates on one tab and finding them on the others."""

import pytest
from PySide6.QtCore import Qt


def test_rates_typed_once_count_everywhere_and_are_undone(user):
    user.go("Bill")
    user.type(quote="4.3", income_tax="32", state_tax="9")
    bill = user.results.report
    assert bill.value("After-tax yield") == pytest.approx(
        bill.value("Investment rate") * 0.68, 1e-3
    )
    assert user.window.document.modified
    user.go("Between coupons")
    assert user.field("income_tax").text() == "32"
    user.page("Tax on each payment")
    user.press(Qt.Key.Key_Z)
    assert (user.session.taxes.income_tax, user.session.taxes.state_tax) == (32, None)


def test_the_portfolio_takes_rates_in_its_bar(user):
    user.go("Portfolio")
    tab = user.window.tab
    user.click(tab.show_taxes)
    user.retype(tab.taxes.editors["income_tax"], "24")
    report = user.results.report
    assert 0 < report.value("Average after-tax yield") < report.value("Yield")
    user.page("Taxable income by bond")
    assert user.results.table_part.title == "Taxable income by bond"
    user.retype(tab.taxes.editors["state_tax"], "90")
    assert tab.error.field == "state_tax"


def test_the_portfolio_says_why_some_holdings_keep_all_their_yield(user):
    user.go("Portfolio")
    tab = user.window.tab
    first, *rest = tab.inputs.holdings
    tab.submit(tab.inputs.changed(holdings=(first.changed(tax="sheltered"), *rest)))
    user.click(tab.show_taxes)
    user.retype(tab.taxes.editors["income_tax"], "24")
    assert "Holdings in a tax-free account, and so not taxed here: 1." in user.results.report.notes
