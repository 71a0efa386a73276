"""What only a CD's quote says, or leaves unsaid."""

import re
from contextlib import suppress
from datetime import date

from bondstudio.core.securities.families.term_deposit import (
    USUALLY_AT_MATURITY,
)
from bondstudio.notation.quotes.reader import LineReader

PAYS = {"at": None, "mo": 12, "qu": 4, "se": 2, "an": 1}  # by the first letters


def take_deposit_words(line: LineReader, usually_apy: bool) -> bool:
    """Take how often a CD pays, and tell whether its rate is an APY."""

    def pays(match: re.Match[str]) -> str | None:
        return line.put("frequency", PAYS[match[1][:2]])

    often = r"at mat(?:urity)?|monthly|quarterly|semi(?:-?annual(?:ly)?)?|annual(?:ly)?"
    line.take(rf"\b(?:pays |paid )?({often})\b", pays)
    line.rest, marks = re.subn(r"\b(apy|aer)\b", "\0" * 3, line.rest)
    return bool(marks) or (usually_apy and not re.search(r"\bgross\b", line.rest))


def assume_new_deposit(
    line: LineReader, settles: date, maturity: date | None, is_apy: bool
) -> None:
    """Without a dated date a CD is a new one, which costs 100 unless the line has a quote."""
    values, frequency = line.values, line.values.get("frequency")
    if "dated_date" not in values and not frequency:
        values["dated_date"], line.read["dated_date"] = settles, ""
        line.assumed["dated_date"] = "a new CD; change it for an older one"
    dated = values.get("dated_date", settles)
    days = (maturity - dated).days if maturity else 0
    if is_apy and "yield_" not in values and values.get("coupon", 0) > 0 and days > 0:
        years = 1 / frequency if frequency else days / 365
        line.assumed["coupon"] = f"the rate that gives an APY of {values['coupon']:g}%"
        with suppress(OverflowError):
            values["coupon"] = round(((1 + values["coupon"] / 100) ** years - 1) / years * 100, 10)
    if dated == settles and not values.keys() & {"price", "yield_"}:
        values["price"], line.assumed["price"] = 100.0, "a new CD is bought at par"
    if "frequency" not in values and days > USUALLY_AT_MATURITY:
        line.assumed["kind"] = "it pays at maturity; if not, add “monthly” or the like"
