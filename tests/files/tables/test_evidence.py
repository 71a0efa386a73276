"""The reader checks itself against a file's own figures. Expected values are plain sums."""

from datetime import date

import pytest

from bondstudio.calculators.portfolio.valuation import price_holdings
from bondstudio.calculators.session import Session
from bondstudio.core.market_data import NO_DATA
from bondstudio.files.formats import source
from bondstudio.files.imports import preview
from bondstudio.files.session import sessions
from bondstudio.files.tables.options import ReadOptions, silent
from tests.support import command, printed, shared

SETTLE = ("--settle", "2026-03-26")
# On that day this note has accrued 2.125 × 26 / 184 and, at 101.125, yields 4.016783.
NOTE = "4.25,2031-08-31"


def imported(text, settle=date(2026, 3, 26)):
    return preview(source.open_text(text, "a"), ReadOptions(settle), date(2027, 1, 4), silent)


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("face,price", "25k,101.125"),
        ("face,price", "0.025mm,101.125"),
        ("face,dirty_price", "25000,101.42527174"),
        ("Position,Mark Price,Position Value", "25,101.125,25281.25"),
        ("Quantity,Price,Market Value", "25,1011.25,25281.25"),
        ("Quantity,Price,Market Value", "25000,1.01125,25281.25"),
        ("Quantity,Price,Market Value", "250,101.125,25356.32"),
        ("Par,Market Value", "25000,25281.25"),
    ],
)
def test_amounts_and_prices_in_any_unit(batch, headings, cells):
    (row,) = batch(f"coupon,maturity,{headings}\n{NOTE},{cells}\n", *SETTLE).rows
    assert (float(row["face"]), float(row["yield"])) == (25_000, printed("4.016783"))
    assert row["warning"] == ""


@pytest.mark.parametrize(
    ("heading", "cell", "words"),
    [
        ("market value", "9000.00", "value is 9,000.00"),
        ("accrued", "0.9", "accrued interest is 0.9"),
        ("dirty price", "102.5", "dirty price is 102.5"),
    ],
)
def test_a_row_that_differs_from_the_file_never_agrees(batch, heading, cell, words):
    text = f"coupon,maturity,price,yield,face,{heading}\n{NOTE},101.125,4.017,10000,"
    assert batch(text, *SETTLE).rows[0]["explanation"] == "agrees"
    (row,) = batch(text + cell, *SETTLE).rows
    assert (row["explanation"], words in row["warning"]) == ("", True)


@pytest.mark.parametrize(
    "cells", ["425,2031-08-31,101", "0.0425,2031-08-31,101", f"{NOTE},1.01", f"{NOTE},1011"]
)
def test_an_absurd_figure_gets_a_warning(batch, cells):
    assert batch(f"coupon,maturity,price\n{cells}\n", *SETTLE).rows[0]["warning"]


def test_a_warning_is_saved_with_the_holding_until_it_is_edited():
    found = imported(f"coupon,maturity,price,yield,face,value\n{NOTE},101.125,4.017,10000,9000\n")
    assert "Rows with a warning: 1" in found.notes[0]
    saved = sessions.decode(sessions.encode(found.into(Session())), "a")
    (row,) = saved.inputs("portfolio").holdings
    rows = row, row.changed(name="Mine"), row.changed(face=8900.0)
    first, renamed, edited = price_holdings(rows, found.settlement, NO_DATA).remarks
    assert first.startswith("Check: The file's value is 9,000.00")
    assert ("Agrees" in first, renamed, edited) == (False, first, "Agrees")


def test_accrued_interest_tells_the_market_and_the_day(batch):
    # 30/360 to 25 March: 54 days of 4.9%, 160 of 5.75% and 100 of 3.6%.
    outcome = batch(
        "As of 2026-03-25\ncoupon,maturity,price,accrued\n"
        "4.9,2046-02-01,92,0.735000\n5.75,2033-10-15,103,2.555556\n3.6,2030-06-15,99,1.000000\n"
    )
    assert {(row["settlement"], row["warning"]) for row in outcome.rows} == {("2026-03-25", "")}
    assert "us-corporate instead" in outcome.err


def test_a_fund_needs_no_flags_and_is_doubted_in_the_wrong_market():
    path = shared("samples/fund-holdings.csv")
    outcome = command("batch", path)
    assert [float(row["market_value"]) for row in outcome.rows] == [
        printed("1402329.17"),
        printed("845372.22"),
    ]
    assert "2,247,701.39 USD; the file values its securities at 2,247,701.39" in outcome.err
    assert all(row["warning"] for row in command("batch", path, "--market", "us-treasury").rows)


def test_an_undated_newspaper_is_dated_by_its_yields():
    text = shared("samples/newspaper-notes.txt").read_text()
    found = preview(
        source.open_text(text, "a"), ReadOptions(prices="32nds"), date(2027, 1, 4), silent
    )
    assert found.settlement == date(2026, 3, 26)


def test_32nds_that_are_far_nearer_the_yield(batch):
    text = "coupon,maturity,price,yield\n0.125,2023-05-15,98.2540,4.695\n"
    assert float(batch(text, "--settle", "2023-02-09").rows[0]["clean_price"]) == 98 + 25.5 / 32


def test_a_callable_municipal_quoted_by_yield(batch):
    text = "market,coupon,maturity,calls,yield\nmuni,5.25,2051-09-01,2036-09-01@100,4.61\n"
    (row,) = batch(text, "--settle", "2026-09-17").rows
    assert float(row["clean_price"]) == printed("109.429")
    assert "taken to maturity" in row["warning"]
    (row,) = batch(text.replace("yield", "yield_to_worst"), "--settle", "2026-09-17").rows
    assert (float(row["clean_price"]), row["warning"]) == (printed("105.061"), "")
    assert imported(text, date(2026, 9, 17)).holdings[0].price == printed("105.061")


@pytest.mark.parametrize("error", ["#N/A", "#VALUE!", "#DIV/0!", "#REF!", "#NAME?"])
@pytest.mark.parametrize("column", range(5))
def test_an_error_cell_is_its_row_s_error(batch, error, column):
    good = [*NOTE.split(","), "101.125", "4.017", "5000"]
    bad = [error if place == column else cell for place, cell in enumerate(good)]
    text = "\n".join(["coupon,maturity,price,yield,face", ",".join(bad), ",".join(good)])
    outcome = batch(text, *SETTLE)
    assert [error in row["error"] for row in outcome.rows] == [True, False]
    assert outcome.code == 1


@pytest.mark.parametrize(
    ("above", "below"),
    [
        ("", "US TREASUR NT 4.125%11/32,5000,99.5"),
        ("T 4 02/15/34,5000,99.5\n", ""),
        ("", "Symbol,Description,Price,Quantity\nX,T 4 02/15/34,99.5,5000"),
    ],
)
def test_a_line_like_a_bond_is_never_dropped_quietly(batch, above, below):
    table = "Description,Quantity,Price\nT 4 1/4 08/31/31,5000,101.125\nTREASURY BOND ETF,5,50\n"
    assert batch(table, *SETTLE).code == 0
    outcome = batch(above + table + below, *SETTLE)
    assert (outcome.code, outcome.err.startswith("Priced 1 of the 2 ")) == (1, True)


def test_a_total_that_the_lines_do_not_reach(batch):
    text = f"name,coupon,maturity,price,face,value\nA,{NOTE},100,5000,5000\nTotal,,,,,"
    assert "is the sum of its lines" in batch(text + "5000", *SETTLE).err
    assert "some may be missing" in batch(text + "9000", *SETTLE).err


def test_a_tips_that_only_its_value_gives_away(batch):
    text = "Description,Quantity,Price,Value\nUS TREAS NTS 0.125% 01/15/2032,10000,93.5,10939.50\n"
    (row,) = batch(text, *SETTLE).rows
    assert (row["kind"], float(row["index_ratio"]), bool(row["warning"])) == ("tips", 1.17, True)


@pytest.mark.parametrize(("letters", "cause"), [(90_000, "at most 30"), (140_000, "too long")])
def test_a_cell_past_a_limit_is_refused_for_that(batch, letters, cause):
    text = f"currency,coupon,maturity,price\n{'x' * letters},{NOTE},99\nUSD,{NOTE},99\n"
    assert [cause in row["error"] for row in batch(text, *SETTLE).rows] == [True, False]


def test_a_symbol_that_is_a_description(batch):
    text = "Symbol,Quantity,Close Price\nAAPL,10,200\nT 4 1/4 08/31/31,5000,101.125\n"
    (row,) = batch(text, *SETTLE).rows
    assert float(row["yield"]) == printed("4.016783")


def test_an_auction_result_settles_on_its_issue_date(batch):
    (row,) = batch(
        "CUSIP,Auction Date,Issue Date,Interest Rate,Maturity Date,Price per $100,High Yield\n"
        f"X,03/24/2026,03/26/2026,{NOTE},101.125,4.017%\n"
    ).rows
    assert (row["settlement"], row["explanation"]) == ("2026-03-26", "agrees")


def test_spaces_after_commas_do_not_cut_the_headings(batch):
    text = shared("samples/faults/positions-cash-account.csv").read_text()
    plain = batch(text, *SETTLE)
    assert (len(plain.rows), batch(text.replace(",", ", "), *SETTLE).out) == (3, plain.out)


@pytest.mark.parametrize(
    ("heading", "note", "deposit"),
    [
        ("name", "UST", "SAMPLE BK CD"),
        ("name", "UST", "TREASURY BANK CD"),
        ("kind,market", "bond,us-corporate", "cd,"),
        ("frequency,market", "2,us-corporate", "at maturity,"),
    ],
)
def test_a_cd_is_never_said_to_be_a_treasury(heading, note, deposit):
    head, terms = f"{heading},coupon,maturity,dated_date,price\n", "4,2027-06-15,2026-06-15,100\n"
    alone = imported(f"{head}{deposit},{terms}", None)
    assert alone.holdings[0].security.market == "us-corporate"
    assert "us-treasury" not in " ".join(alone.notes)
    assert "Rows taken as us-corporate by their type, name or currency: 1." in alone.notes
    both = imported(f"{head}{note},{terms}{deposit},{terms}")
    assert "Where no market is given" not in " ".join(both.notes)
