"""A bond on a coupon date: an annuity with a sum at its end."""

from bondstudio.calculators.equivalents.entries import KeyEntry, gives, percent
from bondstudio.calculators.equivalents.time_value import level_payments, times_a_year
from bondstudio.calculators.framework.report import Step
from bondstudio.core.textbook.annuities import Annuity
from bondstudio.core.textbook.coupon_date_bond import LevelBond

_TERMS = {
    "price": "present",
    "yield": "rate",
    "term": "periods",
    "coupon": "payment",
    "redemption": "future",
}


def equivalents(
    bond: LevelBond, price: float, solve_for: str, compounding: int, remark: str = ""
) -> list[Step]:
    """The unknown from the cash `price`; any other unknown is checked by the price it gives."""
    if bond.kind == "perpetual":
        return []
    unknown, frequency = _TERMS.get(solve_for, "present"), bond.frequency
    annuity = Annuity(bond.periods, bond.period_rate, -price, float(bond.payment), bond.principal)
    remarks = [remark] * bool(remark)
    if solve_for not in _TERMS:
        remarks.append("This checks the answer by the price that it gives.")
    elif unknown == "periods":
        remarks.append(f"This is the term in periods, of which a year has {frequency}.")
    elif unknown == "payment":
        remarks.append("This is each payment in cash.")
    if bond.split:
        if unknown == "rate":
            found = annuity.solve_rates()
        else:
            found = (
                annuity.solve_periods() if unknown == "periods" else [annuity.solve_amount(unknown)]
            )
        if not len(found):
            return []
        annuity = annuity.at(**{unknown: float(found[0])})
        other = getattr(annuity, unknown)
        if frequency > 1:
            shown = (
                f"{times_a_year(other, frequency, compounding):.6%}"
                if unknown == "rate"
                else f"{abs(other):.6f}"
            )
            remarks.append(
                f"It gives another number, {shown}, because it discounts the principal by period, "
                "and the split method does so by year."
            )
    return level_payments(
        annuity, unknown, frequency, compounding, " ".join(remarks), _durations(bond)
    )


def _durations(bond: LevelBond) -> list[KeyEntry]:
    at_par = bond.principal == bond.face and not bond.split
    if not at_par or bond.periods % 1 or bond.frequency > 4 or bond.rate < 0:
        return []
    years, months = divmod(round(bond.periods) * 12 // bond.frequency, 12)
    terms = (
        f"DATE(2000,1,1),DATE({2000 + years},{1 + months},1),{percent(bond.coupon)},"
        f"{percent(bond.rate)},{bond.frequency}"
    )
    valued = bond.valuation()
    return [
        (f"=DURATION({terms})", gives("gives", valued.macaulay[0])),
        (f"=MDURATION({terms})", gives("gives", valued.modified[0])),
    ]
