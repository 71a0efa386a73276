"""Rows whose words or quantity show that a coupon and a maturity are not the whole story."""

import pytest

SETTLE = ("--settle", "2026-03-16")
HEAD = "Description,Quantity,Price"


@pytest.mark.parametrize(
    ("name", "price", "words"),
    [
        ("ACME CORP 5% 03/16/2031 IN DEFAULT", 30, "in default"),
        ("ACME CORP 5% 03/16/2031 CALLABLE", 104, "no call date"),
        ("NEW YORK NY GO 5% 03/16/2041 PREREFUNDED", 108, "repaid early"),
        ("ACME CORP 6% PFD 03/16/2066", 24.1, "par of 25"),
        ("ACME CORP 6% NT 03/16/2066", 24.1, "note of 25"),
        ("ACME BANK 9% 03/16/2028 AUTOCALLABLE LKD TO SPX", 99, "depend on events"),
    ],
)
def test_the_row_is_priced_with_a_warning_and_its_neighbour_has_none(batch, name, price, words):
    plain = "RANGE RESOURCES CORP 5% 03/16/2031 CALLABLE,10000,97"
    doubted, sound = batch(f"{HEAD}\n{name},10000,{price}\n{plain}\n", *SETTLE).rows
    assert words in doubted["warning"] and doubted["yield"]
    assert not sound["warning"]


def test_a_column_may_say_that_it_is_callable(batch):
    rows = "".join(f"5,2031-03-16,104,{flag}\n" for flag in ("Yes", "No"))
    called, plain = batch(f"Coupon,Maturity,Price,Callable\n{rows}", *SETTLE).rows
    assert "no call date" in called["warning"] and not plain["warning"]


@pytest.mark.parametrize(("quantity", "doubted"), [(25, True), (25_000, False), (500, False)])
def test_a_small_quantity_may_count_bonds(batch, quantity, doubted):
    (row,) = batch(f"{HEAD}\nACME CORP 5% 03/16/2031,{quantity},99\n", *SETTLE).rows
    assert ("counts bonds of 1,000" in row["warning"]) == doubted


def test_a_fund_with_a_coupon_and_a_maturity_is_not_priced(batch):
    rows = "SPDR HIGH YIELD,6.1,2031-03-16,96\nACME CORP,5,2031-03-16,96\n"
    outcome = batch(f"Name,Coupon,Maturity,Price\n{rows}", *SETTLE)
    assert [row["id"] for row in outcome.rows if row["yield"]] == ["ACME CORP"]


def test_a_bond_that_is_taxed_as_a_treasury_on_no_evidence_says_so(batch):
    text = "Name,Coupon,Maturity,Price\nAcme,5,2031-03-16,100\nUS TREASURY NOTE,5,2031-03-16,100\n"
    guessed, known = batch(text, *SETTLE, "--tax", "30").rows
    assert "taxed as a US Treasury" in guessed["warning"] and not known["warning"]
    assert not batch(text, *SETTLE).rows[0]["warning"]
