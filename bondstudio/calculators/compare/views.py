"""The Compare tab's table and charts."""

from dataclasses import replace

import numpy as np

from bondstudio.calculators.compare import words
from bondstudio.calculators.compare.inputs import COMPARED
from bondstudio.calculators.compare.ranking import Ranking
from bondstudio.calculators.framework.report import Chart, Column, Series, Table, point
from bondstudio.calculators.framework.units import CASH, COUNT, PERCENT, TEXT, Unit
from bondstudio.calculators.offers.table import offers_table
from bondstudio.calculators.portfolio.holdings import NAME, REMARKS, Layout
from bondstudio.core.conventions.tax_status import TAX_STATUSES
from bondstudio.core.numerics.arrays import floats, objects
from bondstudio.core.tax.treatment import statuses

RANK, STATUS, OWN, EFFECTIVE = "Rank", "Taxed as", "After tax", "After tax, effective"
UNTAXED, KEPT, EQUIVALENT = "Effective yield", "Kept a year", "Taxable equivalent"
EARNED, FIRST = "Earned a year", "Ranked first"
LAYOUT = Layout(
    COMPARED,
    (
        *(RANK, NAME, "Kind", STATUS, "Coupon", "Maturity", "Clean price", "Yield"),
        *(OWN, EFFECTIVE, UNTAXED, KEPT, EARNED, EQUIVALENT, REMARKS),
    ),
    sorted_by=RANK,
    short_results=True,
)
_PRINTED = sorted(LAYOUT.leading, key=("Kind", "Coupon").__contains__)  # a narrow page drops those
_NAMED = 6  # offers that a legend has room for


def table(ranking: Ranking) -> Table:
    """Each offer's terms and what it leaves, in the order of their ranks."""
    net, book, ranked = ranking.net, ranking.book, ranking.ranked
    places = np.full(len(net), np.nan)
    places[ranked] = np.arange(1, len(ranked) + 1)
    mixed = len(set(book.currencies.tolist())) > 1
    in_own = {each: replace(CASH, currency=each) for each in set(book.currencies.tolist())}
    units: list[Unit] = [in_own[each] for each in book.currencies.tolist()] if mixed else []
    a_year = net.effective * ranking.inputs.amount
    if ranking.rates.given:
        figures = [
            Column(OWN, PERCENT, ranking.own),
            Column(EFFECTIVE, PERCENT, net.effective),
            Column(KEPT, CASH, a_year, units),
            Column(EQUIVALENT, PERCENT, ranking.equivalent),
            Column("Kept by the end", CASH, ranking.kept_in_all, units),
            Column("De minimis line", Unit("per 100", 3), net.line, optional=True),
        ]
    else:
        figures = [Column(UNTAXED, PERCENT, net.effective), Column(EARNED, CASH, a_year, units)]
    own = [
        Column(RANK, COUNT, places),
        Column(STATUS, TEXT, objects(list(TAX_STATUSES.values()))[statuses(book.table)]),
        Column("Yield", PERCENT, ranking.quoted),
        Column(REMARKS, TEXT, book.remarks_with(words.remarks(ranking))),
        *figures,
    ]
    listed = offers_table(ranking.inputs.offers, book, own, LAYOUT)
    return replace(
        listed,
        columns=[column for column in listed.columns if column.title != "To worst"],
        marked=ranking.best if len(ranked) else None,
        main=(*["Currency"] * mixed, *_PRINTED),
        flagged=np.isnan(places),
        order=np.argsort(places, kind="stable").tolist(),
    )


def _in_legend(ranking: Ranking, row: int) -> str:
    name = ranking.name(row)
    return name if len(name) < 28 else f"{name[:14]}…{name[-11:]}"  # a date ends many names


def _in_title(ranking: Ranking) -> str:
    return "After tax (%)" if ranking.rates.given else "Before tax (%)"


def by_maturity(ranking: Ranking) -> Chart:
    """A few offers by name; many by how they are taxed, with the best apart."""
    ranked, years, rates = ranking.ranked, ranking.years, ranking.net.effective * 100
    if len(ranked) <= _NAMED:
        groups = [(_in_legend(ranking, row), [row]) for row in ranked.tolist()]
    else:
        codes = statuses(ranking.book.table)[ranked[1:]]
        labels = list(TAX_STATUSES.values())
        groups = [(labels[code], ranked[1:][codes == code].tolist()) for code in np.unique(codes)]
        groups.append((FIRST, [ranking.best]))
    series = [point(label, years[rows], rates[rows]) for label, rows in groups]
    return Chart("Years to maturity", _in_title(ranking), series)


def by_tax_rate(ranking: Ranking) -> Chart:
    """The leading offers, and any that would pass them, at other rates of income tax."""
    passing = [switch.row for switch in ranking.switches]
    shown = list(dict.fromkeys([ranking.best, *passing, *ranking.ranked[:_NAMED].tolist()]))
    rows = np.array(shown[: _NAMED - 1])
    rates = floats(np.linspace(0, ranking.highest("income_tax"), 7))
    others = (ranking.rates.changed(income_tax=rate) for rate in rates.tolist())
    yields = np.array(list(map(ranking.at_other_rates(rows), others))).T * 100
    series = [Series(_in_legend(ranking, r), rates, y) for r, y in zip(rows, yields, strict=True)]
    yours = point("Yours", ranking.rates.income * 100, ranking.net.effective[rows[:1]] * 100)
    across = f"{words.tax_name(ranking, 'income_tax').capitalize()} (%)"
    return Chart(across, "After tax (%)", [*series, replace(yours, x=yours.x.reshape(1))])
