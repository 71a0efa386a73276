"""Which rules tax each security, and at what rates."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from bondstudio.core.conventions import tax_status
from bondstudio.core.conventions.markets import MARKET_CODES, MARKETS
from bondstudio.core.conventions.tax_status import GILT, MUNICIPAL, SHELTERED, TAXABLE, TREASURY
from bondstudio.core.numerics.arrays import Bools, Columns, Floats, Ints, ints
from bondstudio.core.securities.families import KIND_CODES, kinds, money_market
from bondstudio.core.securities.table import Securities
from bondstudio.core.tax.rates import TaxRates

_OF_MARKET = {"us-treasury": TREASURY, "us-municipal": MUNICIPAL, "uk-gilt": GILT}
_USUAL = ints([_OF_MARKET.get(name, TAXABLE) for name in MARKETS])
_AMERICAN = np.array([name.startswith("us-") for name in MARKETS])
_TREASURY_KINDS = [KIND_CODES[kind] for kind in ("bill", "tips", "frn")]
_among = partial(np.isin, kind="sort")  # for so few values this only compares, thrice as fast


def statuses(table: Securities) -> Ints:
    """Each row's code in TAX_CODES: its own, or else that of its kind and market."""
    usual, kind = _USUAL.take(table.market), kinds(table)
    federal = _among(kind, _TREASURY_KINDS) & _AMERICAN.take(table.market) & (usual != MUNICIPAL)
    usual = np.where(kind == KIND_CODES["cd"], TAXABLE, np.where(federal, TREASURY, usual))
    return np.where(table.tax == tax_status.USUAL, usual, table.tax)


@dataclass(frozen=True, eq=False)
class Treatment(Columns):
    """Rates are fractions. Outside `us_rules` only coupons are income, unless there are none."""

    status: Ints
    us_rules: Bools
    covered: Bools  # false where the rules for this holder and this market are not known
    exempt: Bools  # its interest, from federal tax
    gains_taxed: Bools
    on_interest: Floats  # and on original issue discount and indexation
    on_discount: Floats  # market discount
    on_gain: Floats
    on_taxable: Floats  # what fully taxed interest pays


def treatment(table: Securities, rates: TaxRates) -> Treatment:
    """How someone with these rates is taxed on each row."""
    status = statuses(table)
    british = (table.market == MARKET_CODES["uk-gilt"]) | (status == GILT)
    american = _AMERICAN.take(table.market) & ~british
    # A status that only US law has says whose rules are meant.
    us_rules = american | ~_among(status, (TAXABLE, GILT))
    if rates.taxed_in:
        us_rules = np.full(len(table), rates.taxed_in == "us")
    exempt_gain, free = british & ~us_rules, status == SHELTERED
    us_rules = us_rules & ~free
    state = rates.state * ~exempt_gain
    federal = ~free & ~(us_rules & _among(status, (MUNICIPAL, tax_status.OUT_OF_STATE)))
    by_state = ~free & ~(us_rules & _among(status, (MUNICIPAL, TREASURY)))
    known = np.where(us_rules, american, british & ((status == GILT) | money_market(table)))
    return Treatment(
        status=status,
        us_rules=us_rules,
        covered=free | known | (exempt_gain & (kinds(table) == KIND_CODES["cd"])),
        exempt=~federal,
        gains_taxed=~(exempt_gain | free),
        on_interest=rates.income * federal + state * by_state,
        on_discount=(rates.income + state * (status != TREASURY)) * ~free,
        on_gain=np.where(exempt_gain | free, 0.0, rates.gains + state),
        on_taxable=rates.income + state,
    )
