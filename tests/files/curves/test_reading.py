"""Curve files in their publishers' layouts, with made-up rates."""

import math
from datetime import date

import openpyxl
import pytest

from bondstudio.calculators.curve.inputs import QUOTES
from bondstudio.calculators.curve.solution import solve
from bondstudio.calculators.session import Session
from bondstudio.core.numerics.arrays import floats
from bondstudio.files.curves.reading import curves_in
from bondstudio.files.errors import FileError
from bondstudio.files.formats.source import open_file, open_text
from bondstudio.files.imports import preview
from bondstudio.files.tables.options import ReadOptions, silent
from bondstudio.notation.style import PLAIN
from tests.support import printed, read_csv, shared

DAY = date(2026, 3, 25)


def read(source, day=DAY, **options):
    """What a script gets, having checked that the window takes the file for the same curves."""
    source = open_text(source, "curve") if isinstance(source, str) else source
    curves = curves_in(source, day, ReadOptions(**options))
    inputs = curves.on(day)
    shown = preview(source, ReadOptions(**options), day, silent)
    assert shown.curves == curves, shown.error
    assert shown.into(Session()).inputs("curve").compounding == inputs.compounding
    return inputs, curves


def discount(inputs, years):
    return solve(inputs).curve.discount(floats([years])).item()


def quotes(inputs):
    return {row.end: row.value for row in inputs.quotes}


def test_the_samples_give_their_expected_rates():
    for answer in read_csv(shared("samples/faults/expected-curves.csv")):
        day = date.fromisoformat(answer["date"]) if answer["date"] else DAY
        inputs, curves = read(open_file(shared(f"samples/faults/{answer['file']}")), day)
        assert quotes(inputs)[float(answer["term"])] == printed(answer["rate"])
        assert {row.kind for row in inputs.quotes} == {answer["kind"].partition(",")[0]}
        assert len(curves.history.days if curves.history else ()) == int(answer["dates"] or 0)


GSW = """"Note: not an official release."

Series,Compounding Convention,Mnemonic(s)
Zero-coupon yield,Continuously Compounded,SVENYXX
Par yield,Coupon-Equivalent,SVENPYXX

Date,BETA0,SVEN1F01,SVENF01,SVENF02,SVENPY01,SVENPY02,SVENY01,SVENY02,SVENY30,TAU2
2026-03-25,4,9,9,9,9,9,3,4,NA,-999.99
"""
H15 = """"Series Description","At 1-year","At 2-year","At 2-year, indexed","Prime"
"Multiplier:","1","1","1","1"
"Unique Identifier: ","H15/H15/RIFLGFCY01_N.B","H15/H15/RIFLGFCY02_N.B",\
"H15/H15/RIFLGFCY02_XII_N.B","H15/H15/RIFSPBLP_N.B"
"Time Period","RIFLGFCY01_N.B","RIFLGFCY02_N.B","RIFLGFCY02_XII_N.B","RIFSPBLP_N.B"
2026-03-24,4,4,1,7
2026-03-25,ND,ND,ND,ND
"""
VALET = """"SERIES"
"id","label","description"
"BD.CDN.2YR.DQ.YLD","2 year","2 year"
"BD.CDN.LONG.DQ.YLD","Long-term","Long-term"

"OBSERVATIONS"
"date","BD.CDN.2YR.DQ.YLD","BD.CDN.LONG.DQ.YLD","BD.CDN.RRB.DQ.YLD"
"2026-03-25","4","4","1.5"
"""
ECB = "KEY,FREQ,TIME_PERIOD,OBS_VALUE\n" + "".join(
    f"YC.B.U2.EUR.4F.G_N_A.SV_C_YM.{code},B,2026-03-{day},{rate}\n"
    for code, rate in [("BETA0", 1), ("PY_2Y", 9), ("SR_1Y6M", 3), ("SR_2Y", 4)]
    for day in (24, 25)
)
CONTINUOUS, SEMIANNUAL = math.exp(-0.08), 1.02**-4


@pytest.mark.parametrize(
    ("text", "two_years", "said"),
    [
        (GSW, CONTINUOUS, "continuously, as those of the Federal Reserve"),
        (H15, SEMIANNUAL, "par yields with two coupons"),
        (H15.replace("03-24", "02"), SEMIANNUAL, "first day"),
        (VALET, SEMIANNUAL, "30 years"),
        (ECB, CONTINUOUS, "the ECB"),
        ("Date, ZC025YR, ZC200YR,\n2026-03-25, na, 0.04,\n", CONTINUOUS, "fractions"),
        ("Date,ZC025YR,ZC200YR\n2026-03-25,3,4\n", CONTINUOUS, "Bank of Canada"),
        ("Date,DGS2,DFII10\n2026-03-25,4,1\n", SEMIANNUAL, "DFII10"),
        ("Date,DFII2,DFII10\n2026-03-25,4,4\n", SEMIANNUAL, "real rates"),
        ("Zero-coupon curve\nDate,1Y,2Y\n2026-03-25,1,4\n", SEMIANNUAL, "spot rates"),
        ("Date,Spot 1Y,Spot 2Y\n2026-03-25,1,4\n", SEMIANNUAL, "spot rates"),
        ("Date,DF 1Y,DF 2Y\n2026-03-25,0.95,0.9\n", 0.9, "discount factors"),
        ("Years,DF\n0,1\n1,0.95\n2,0.9\n", 0.9, "discount factors"),
        ("Term;Discount Factor\n1;0,951\n2;0,902\n", 0.902, "discount factors"),
        ("Maturity,Zero price\n1,95\n2,90\n", 0.9, "per 100"),
        ("Term,Zero rate (continuous)\n1,3\n2,4\n", CONTINUOUS, "continuously"),
        ("Term,Spot rate (annual compounding)\n1,3\n2,4\n", 1.04**-2, "once a year"),
        ("Months,Spot rate (bp)\n12,300\n24,400\n", SEMIANNUAL, "basis points"),
        ("Year,Forward rate\n1,2\n2,6\n", 1.01**-2 * 1.03**-2, "term before"),
        ("From,To,Forward\n0,1,2\n1,2,6\n", 1.01**-2 * 1.03**-2, "forward rates"),
        ("Term,Forward,Spot\n1,9,3\n2,9,4\n", SEMIANNUAL, "spot rates"),
        ("Date,Term,Spot\n2026-03-24,2,9\n2026-03-25,2,4\n", SEMIANNUAL, "spot rates"),
        ("Term,Date,Spot\n1,2027-03-25,3\n2,2028-03-25,4\n", SEMIANNUAL, "spot rates"),
        ("1y,3\n2y,4\n", SEMIANNUAL, "spot rates"),
    ],
)
def test_what_the_headings_say_is_heeded_and_said(text, two_years, said):
    inputs, curves = read(text)
    assert discount(inputs, 2) == pytest.approx(two_years, abs=1e-10)
    assert said in " ".join(curves.notes)


def test_a_bank_of_england_workbook_opens_on_its_whole_spot_curve(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Yield curve data"])
    for name, title, terms, rates in [
        ("1. fwds, short end", "instantaneous nominal forward", [0.08333333, 1], [9, 9]),
        ("2. fwd curve", "instantaneous nominal forward", [1, 2], [3, 5]),
        ("3. spot, short end", "nominal spot", [0.08333333, 1], [8, 8]),
        ("4. spot curve", "nominal spot", [1, 2], [3, 4]),
    ]:
        sheet = book.create_sheet(name)
        months = [["months:", 1, 12]] * ("short" in name)
        for row in [[None, f"UK {title} curve"], ["Maturity"], *months, ["years:", *terms]]:
            sheet.append(row)
        for row in (["#VALUE!"], [date(2026, 3, 24)], [DAY, *rates]):
            sheet.append(row)
    book.save(tmp_path / "glc.xlsx")
    source = open_file(tmp_path / "glc.xlsx")
    inputs, curves = read(source)
    assert discount(inputs, 2) == pytest.approx(CONTINUOUS)
    assert "4. spot curve" in curves.notes[0]
    assert quotes(read(source, sheet="3. spot, short end")[0]) == {1 / 12: 8, 1: 8}
    assert discount(read(source, sheet="2. fwd curve")[0], 2) == pytest.approx(math.exp(-0.07))


def test_terms_are_shown_as_people_write_them():
    inputs, _ = read("Date,1 Mo,1.5 Month,3 Mo,1 Yr,30 Yr\n2026-03-25,4,4,4,4,4\n")
    term = next(column for column in QUOTES.columns if column.name == "end")
    shown = [term.text(row, PLAIN) for row in inputs.quotes]
    assert shown == ["1m", "1.5m", "3m", "1y", "30y"]
    assert [term.read(text, PLAIN).value for text in shown] == list(quotes(inputs))


def test_error_cells_are_reported():
    _, curves = read("Date,1Y,2Y\n2026-03-23,3,#REF!\n2026-03-24,#N/A,4\n2026-03-25,3,4\n")
    assert [(each.line, "#REF!" in each.reason) for each in curves.skipped] == [(2, True)]
    assert [row.rates for row in curves.history.days] == [(None, 4), (3, 4)]
    assert "#N/A" in curves.notes[-1]
    assert "#N/A" in read("Term,Rate\n1,#N/A\n2,4\n")[1].skipped[0].reason


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Date,1Y,2Y\n2026-03-25,#REF!,#REF!\n", "Line 2: 1Y: the cell holds the error #REF!"),
        ("Date,1Y,2Y\nsoon,3,4\n", "Line 2: Date"),
        ("Date,1Y,2Y\n2026-03-25,ND,ND\n", "no rates"),
        ("Date,1Y,12M\n2026-03-25,3,4\n", "two columns for one term"),
        ("Date,1,3,6\n2026-03-25,3,4,5\n", "months or years"),
        ("Term,Discount factor\n1,-0.9\n", "above 0"),
        ("Year,Forward\n0,3\n1,4\n", "when the forwards start"),
        ("Term,Rate\n1,3\n1,4\n", "line 3"),
        ("Name,Age\nAlder,3\n", "holds no curve"),
    ],
)
def test_a_refusal_names_its_cause(text, cause):
    with pytest.raises(FileError, match=cause):
        read(text)


def test_a_markets_curve_leads_with_its_rates_and_keeps_only_the_users_own_bond():
    _, curves = read("Date,1 Mo,2 Yr,5 Yr,10 Yr,30 Yr\n03/25/2026,3.7,3.9,4,4.3,4.9\n")
    example = Session().inputs("curve")
    assert Session().added("curve", curves.into(example)).report().cards[0].label == "Spot, 10y"
    assert curves.into(example.changed(coupon=7.0)).bond_term == example.bond_term
