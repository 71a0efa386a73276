"""Which rows of a table are CDs, and whether each pays at maturity or along the way."""

from dataclasses import replace

import numpy as np

from bondstudio.core.conventions.dates import NO_DATE
from bondstudio.core.conventions.markets import MARKET_CODES
from bondstudio.core.numerics.arrays import Bools, Floats, Ints
from bondstudio.core.securities.families import FAMILY_CODES, KIND_CODES, LEVEL
from bondstudio.core.securities.families.term_deposit import (
    DEPOSIT_KIND,
    DEPOSIT_MARKETS,
    USUALLY_AT_MATURITY,
)
from bondstudio.files.tables.fields import UNSAID, Fields
from bondstudio.notation.descriptions import KIND_RULES
from bondstudio.notation.style import quoted

_ONCE, PAYING, _BOND = (FAMILY_CODES[name] for name in ("at_maturity", "paying_deposit", LEVEL))


def said_to_be(fields: Fields) -> Bools:
    """The rows that are CDs by their kind or description, or by paying at maturity."""
    described = np.array([rule.kind == DEPOSIT_KIND for rule in KIND_RULES])[fields.rules]
    if not {"kind", "frequency"} & fields.columns.keys():
        return described
    # Faults in these cells are reported when the terms are read.
    trial = replace(fields, reader=replace(fields.reader, problems={}, notes=[]))
    usual = np.where(described, KIND_CODES[DEPOSIT_KIND], KIND_CODES["bond"])
    kind = trial.named("kind", KIND_CODES, usual)
    once = (kind == KIND_CODES["bond"]) & (trial.named("frequency", {"0": 0}, UNSAID) == 0)
    if once.any():
        once &= trial.numbers("coupon") > 0
    return np.asarray(once | (kind == KIND_CODES[DEPOSIT_KIND]))


def with_deposits(
    fields: Fields,
    family: Ints,
    coupon: Floats,
    frequency: Ints,
    dated: Ints,
    maturity: Ints,
    century: int,
) -> tuple[Ints, Ints]:
    """Each row's family and dated date. `frequency` is below 0 where the file gives none."""
    deposit = (family == _ONCE) | ((family == _BOND) & (frequency == 0) & (coupon > 0))
    if not deposit.any():
        return family, dated
    issued = fields.cells("issue_date").emptied(np.flatnonzero(~deposit | (dated > 0)).tolist())
    if issued.filled.any():
        fields.reader.note(f"{quoted(issued.heading)} is read for CDs alone, as their dated date.")
    dated = np.where(dated == NO_DATE, fields.reader.days(issued, century), dated)
    guessed = deposit & (frequency < 0) & ~fields.cells("kind").filled
    as_bond = guessed & (dated == NO_DATE)
    fields.warn(
        as_bond & (coupon > 0),
        "This certificate of deposit is priced as a coupon bond. Add its frequency or, if it "
        "pays at maturity, its dated_date.",
    )
    fields.warn(
        guessed & ~as_bond & (maturity - dated > USUALLY_AT_MATURITY),
        "This certificate of deposit is taken to pay at maturity. If it pays along the way, as "
        "most of over a year do, add its frequency.",
    )
    if count := np.count_nonzero(deposit & ~as_bond & ~fields.cells("day_count").filled):
        fields.reader.note(f"Rows taken as CDs, which count actual days over 365: {count:,}.")
    return np.select([~deposit, as_bond, frequency > 0], [family, _BOND, PAYING], _ONCE), dated


def banks_market(fields: Fields, named: Ints, family: Ints, market: Ints) -> Ints:
    """Each row's market. A CD is in a government's only if its own cell says so.

    `named` is the family that the row's kind has, before any CD was taken for a bond.
    """
    unsaid = ((named == _ONCE) | np.isin(family, (_ONCE, PAYING))) & ~fields.cells("market").filled
    for government, banks in DEPOSIT_MARKETS.items():
        market = np.where(
            unsaid & (market == MARKET_CODES[government]), MARKET_CODES[banks], market
        )
    return market
