"""Holdings in a tax-free account. A 5% bond at par on a coupon date keeps 5, or 3 at 40% tax."""

from datetime import date

import pytest

from bondstudio.files.formats import source
from bondstudio.files.imports import preview
from bondstudio.files.tables.options import ReadOptions, silent

FLAGS = ("--settle", "2026-03-16", "--tax", "40")
HEAD, BOND = "Description,Quantity,Price", "ACME CORP 5% 03/16/2031,10000,100"


def kept(outcome):
    return [round(float(row["after_tax_yield"]), 6) for row in outcome.rows]


@pytest.mark.parametrize("heading", ["Account", "Account Name", "Account Type", "Wrapper"])
def test_an_account_column_tells_which_rows_are_taxed(batch, heading):
    free = ["IRA", "ROTH IRA", "Roth", "Rollover IRA ...123", "401(k)", "Individual 401K", "403b"]
    free += ["ISA", "Stocks & Shares ISA", "SIPP", "Pat's IRA", "Individual Retirement Account"]
    taxed = ["Individual", "Joint WROS - TOD", "Ira Roth Trust", "Fund & Share Account", "Visa", ""]
    outcome = batch(f"{heading},{HEAD}\n" + "".join(f"{a},{BOND}\n" for a in free + taxed), *FLAGS)
    assert kept(outcome) == [5] * len(free) + [3] * len(taxed)
    assert not any(row["warning"] for row in outcome.rows)
    assert "untaxed, since they are in “IRA”" in outcome.err


def test_any_of_several_columns_may_name_it_and_it_outweighs_the_bonds_own_status(batch):
    text = f"Account,Account Type,Account Name,tax,{HEAD}\n123,Cash,SEP-IRA,taxable,{BOND}\n"
    assert kept(batch(text, *FLAGS)) == [5]


@pytest.mark.parametrize("account", ["Retirement", "Ira Stone", "IRA STONE"])
def test_an_account_that_may_be_tax_free_is_doubted_where_tax_matters(batch, account):
    text = f"Account,{HEAD}\n{account},{BOND}\n"
    outcome = batch(text, *FLAGS)
    assert kept(outcome) == [3]
    assert "may be tax-free" in outcome.rows[0]["warning"]
    assert batch(text, *FLAGS[:2]).rows[0]["warning"] == ""


@pytest.mark.parametrize(
    ("title", "rate"),
    [
        ("Positions for account Roth Contributory IRA ...123 as of 2026/03/13", 5),
        ("Vantage SIPP\nClient number:,XXX1234", 5),
        ("Positions for account Individual ...123", 3),
        ("Figures are estimates. " * 5 + "They may differ in an IRA.", 3),
    ],
)
def test_a_title_names_the_account(batch, title, rate):
    assert kept(batch(f"{title}\n\n{HEAD}\n{BOND}\n", *FLAGS)) == [rate]


@pytest.mark.parametrize("end", ["Account Total,,\n", ""])
def test_each_section_has_its_own_account(batch, end):
    accounts = ["Roth IRA ...111", "Holiday ...222", "Rollover_IRA ...333", "Joint Tenant"]
    text = "".join(f"{name}\n{HEAD}\n{BOND}\n{BOND}\n{end}\n" for name in accounts)
    assert kept(batch(text, *FLAGS)) == [5, 5, 3, 3, 5, 5, 3, 3]


def test_a_total_is_still_one_after_its_account(batch):
    text = f"Symbol,Account,{HEAD}\n,IRA,{BOND}\n,IRA,Total,10000,\n"
    outcome = batch(text, *FLAGS)
    assert (kept(outcome), outcome.code) == ([5], 0)
    assert "a total" in outcome.err


def test_the_window_gets_the_status():
    text = f"Account,{HEAD}\nISA,{BOND}\nIndividual,{BOND}\n"
    found = preview(source.open_text(text, "a"), ReadOptions(), date(2026, 3, 13), silent)
    assert [row.security.tax for row in found.holdings] == ["sheltered", ""]
