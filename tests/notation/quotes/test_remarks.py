"""Lines that give a wrong number if their figures are taken at face value."""

import pytest

from tests.notation.quotes.test_quote_line import read

BOND = "ACME 5 6/15/2031"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("I bond 4.28", "US savings bond"),
        ("Series EE savings bond", "US savings bond"),
        ("BND", "a fund"),
        ("VBTLX 4.6", "a fund"),
        ("Vanguard Target 2030 fund", "a fund"),
        ("iShares iBonds Dec 2030 ETF 4.4", "a fund"),
        ("VMFXX 4.2", "money fund"),
        ("Premium bonds 3.6", "prizes"),
        ("Fannie Mae pool MA4512 2.5 2052 85", "mortgage"),
    ],
)
def test_what_has_no_fixed_payments_is_refused_with_the_reason(text, words):
    assert words in read(text).refusal


@pytest.mark.parametrize(
    "issuer",
    [
        *("Blackstone Private Credit Fund", "Preferred Apartment Communities", "Range Resources"),
        *("Flat Rock Capital", "FedEx", "HYG", "Ira Stone Corp", "Washington Savings Bank"),
        *("Freddie Mac", "ACME fixed", "AT&T"),
    ],
)
@pytest.mark.parametrize("due", ["2031", "6/15/2031", "5y"])
def test_an_issuer_with_such_a_name_is_still_a_plain_bond(issuer, due):
    line = read(f"{issuer} 5 {due} 99")
    trade = line.trade
    assert (line.refusal, line.doubts, trade.tax) == ("", (), "")
    assert (trade.security.kind, trade.security.coupon, trade.price) == ("bond", 5, 99)


@pytest.mark.parametrize(
    ("rest", "words"),
    [
        ("42 flat", "in default"),
        ("104 callable", "no call date"),
        ("108 prerefunded", "repaid early"),
        ("99 PIK toggle", "more bonds"),
        ("pfd px 24.10", "par of 25"),
        ("AT1 100", "depend on events"),
    ],
)
def test_words_against_the_figures_raise_a_doubt(rest, words):
    (doubt,) = read(f"{BOND} {rest}").doubts
    assert words in doubt


@pytest.mark.parametrize("rest", ["96 callable", "104 non-callable", "104 callable 6/15/2028@100"])
def test_a_call_that_is_given_or_cannot_lower_the_yield_raises_none(rest):
    assert not read(f"{BOND} {rest}").doubts


@pytest.mark.parametrize(
    ("rest", "price"),
    [
        ("985", 98.5),
        ("$1,012.50", 101.25),
        ("dirty 101.2", 101.2 - 5 * 7 / 360),  # 15 to 22 December
        ("px 0.5", 0.5),
        ("current yield 5.1 98", 98),
        ("99 +120bp", 99),
    ],
)
def test_the_clean_price_per_100(rest, price):
    trade = read(f"{BOND} {rest}").trade
    assert (trade.price, trade.yield_) == (pytest.approx(price), None)


def test_a_spread_is_neither_a_price_nor_a_day_of_settlement():
    line = read(f"{BOND} T+120")
    assert (line.trade.price, line.trade.yield_, line.unread) == (None, None, ["T+120"])
    assert line.trade.settlement == read(BOND).trade.settlement


@pytest.mark.parametrize("text", [f"Buy 25 {BOND} 98", f"25 bonds {BOND} 98", f"{BOND} 98 qty 25"])
def test_a_count_is_of_bonds_of_1000(text):
    trade = read(text).trade
    assert (trade.face, trade.security.coupon, trade.price) == (25_000, 5, 98)


def test_a_401k_is_an_account_and_no_amount():
    trade = read(f"{BOND} 98 401k").trade
    assert (trade.tax, trade.face) == ("sheltered", read(f"{BOND} 98").trade.face)


def test_a_savers_fixed_term_grows_at_its_yearly_rate():
    trade = read("2 year fixed rate ISA 4.2% AER").trade
    deposit = trade.security
    years = (deposit.maturity - trade.settlement).days / 365
    assert (deposit.kind, deposit.market, trade.tax) == ("cd", "uk-gilt", "sheltered")
    assert 1 + deposit.coupon / 100 * years == pytest.approx(1.042**years, abs=1e-9)
