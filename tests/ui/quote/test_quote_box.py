from datetime import date

import pytest
from PySide6.QtCore import Qt

from bondstudio.core.market_data import MissingData
from bondstudio.core.tax.rates import TaxRates
from tests.support import printed
from tests.ui.driver import Key


def quote(user, text, enter=True):
    user.press(Key.Key_L)
    box = user.window.focusWidget()
    assert box is user.window.quote
    user.bot.keyClicks(box, text)
    if enter:
        user.press(Key.Key_Return, Qt.KeyboardModifier.NoModifier)
    return box.sheet


@pytest.mark.parametrize(
    ("text", "tab", "label", "value"),
    [
        ("T 4 1/4 11/34 @ 4.48%", "between", "Yield", "4.480000"),
        ("10k bill 9/24/26 4.3", "bill", "You pay", f"{10_000 * (1 - 0.043 * 182 / 360):.2f}"),
        ("ACME 6 2036 call 2031@102 103.5", "callable", "Clean price", "103.500000"),
    ],
)
def test_a_line_becomes_a_problem_on_the_right_tab(user, text, tab, label, value):
    sheet = quote(user, text)
    assert (user.session.tab, user.value(label)) == (tab, printed(value))
    assert text in user.session.current.question
    assert not sheet.isVisible()
    user.press(Key.Key_Z)
    assert not user.session.problems


def test_what_was_assumed_is_shown_and_stays_with_the_problem(user):
    sheet = quote(user, "T 4 1/4 11/34 98", enter=False)
    assert sheet.isVisible()
    assert sheet.remarks["coupon"].text() == "from “4 1/4”"
    assert "assumed: the line gives no day" in sheet.remarks["maturity"].text()
    user.click(sheet.button)
    assert "Maturity assumed" in user.session.current.question


def test_what_is_missing_is_asked_for(user):
    sheet = quote(user, "UST 98-14")
    for name, text in (("coupon", "4"), ("maturity", "2034-11-30")):
        assert not user.session.problems
        assert sheet.editors[name].hasFocus() and sheet.remarks[name].text().count("?") == 1
        user.bot.keyClicks(sheet.editors[name], text)
        user.bot.keyClick(sheet.editors[name], Key.Key_Return)
    inputs = user.session.current.inputs
    assert (inputs.coupon, inputs.maturity, inputs.price) == (4, date(2034, 11, 30), 98.4375)


def test_a_quote_that_cannot_be_priced_says_why_and_stays(user):
    sheet = quote(user, "UST 4 11/15/2020 98")
    assert "must come after the settlement" in sheet.verdict.text()
    assert (user.window.quote.text(), user.session.problems) == ("UST 4 11/15/2020 98", ())


@pytest.mark.parametrize(
    ("text", "term", "value"),
    [
        ("ACME 2.5 6/15/2030 convertible 112", "family", "convertible"),
        ("ACME 2.5 6/15/2030 112", "name", "ACME"),
        ("CAN 3.25 06/01/35 98.7", "maturity", date(2035, 6, 1)),
        ("GoC 3.25 1/6/35 98.7", "maturity", date(2035, 6, 1)),
    ],
)
def test_what_a_line_says_reaches_the_portfolio(user, text, term, value):
    quote(user, text)
    user.menu("Add to Portfolio")
    assert getattr(user.session.inputs("portfolio").holdings[-1], term) == value


@pytest.mark.parametrize(
    ("text", "field", "value"),
    [
        ("UST FRN 10/31/2027 +19bp dm 17", "discount_margin", 0.17),
        ("UKTI 2 26/01/35 240.5 base 173.6", "price", 240.5),
    ],
)
def test_a_line_that_lacks_only_market_data_opens_and_asks_for_it(user, text, field, value):
    quote(user, text)
    assert getattr(user.session.current.inputs, field) == value
    assert isinstance(user.window.tab.error, MissingData)


def test_a_missing_maturity_can_be_given_as_a_term(user):
    user.go("Compare")
    sheet = quote(user, "a 5% CD")
    user.retype(sheet.editors["maturity"], "soon")
    assert "soon" in sheet.remarks["maturity"].text()
    user.retype(sheet.editors["maturity"], "2 years")
    user.click(sheet.button)
    inputs = user.session.current.inputs
    (offer,) = inputs.offers
    assert offer.security.name == "5% CD"
    assert offer.security.maturity == inputs.settlement.replace(year=inputs.settlement.year + 2)


def test_an_isa_is_not_taxed(user):
    user.go("Compare")
    quote(user, "cash ISA 4.2")
    quote(user, "savings 5")
    session = user.session.with_taxes(TaxRates(taxed_in="uk", income_tax=40))
    assert session.report().value("After tax, effective") == pytest.approx(4.2)


@pytest.mark.parametrize("line", ["CD 5% APY", "CD 5% APY 6m"])
def test_a_cd_keeps_its_apy_when_its_term_is_typed_later(user, line):
    user.go("Compare")
    sheet = quote(user, line, enter=False)
    user.retype(sheet.editors["maturity"], "1095 days")
    user.click(sheet.button)
    (offer,) = user.session.current.inputs.offers
    assert offer.security.coupon == pytest.approx((1.05**3 - 1) / 3 * 100)
    assert "pays at maturity" in offer.warning


def test_a_fund_is_refused_without_questions(user):
    sheet = quote(user, "VBTLX 4.6")
    assert "This is a fund" in sheet.verdict.text() and not user.session.problems
    assert not any(editor.isVisible() for editor in sheet.editors.values())


def test_a_dirty_price_follows_a_corrected_coupon_and_a_doubt_stays_with_the_problem(user):
    sheet = quote(user, "ACME 5 6/15/2031 settle 9/15/2026 dirty 105 callable", enter=False)
    user.retype(sheet.editors["coupon"], "6")
    user.click(sheet.button)
    assert user.value("Clean price") == pytest.approx(105 - 6 / 4)
    assert "has no call date" in user.session.current.question


def test_a_deposit_is_named_by_its_advertised_rate(user):
    user.go("Compare")
    quote(user, "2 year fixed saver 4.2 APY")
    assert user.session.inputs("compare").offers[0].security.name == "Fixed saver 4.2% APY CD"
