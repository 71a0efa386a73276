"""Savings accounts and money funds: offers with a rate, and no maturity or price."""

import re
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

import msgspec
from dateutil.relativedelta import relativedelta

from bondstudio.calculators.offers.inputs import AccountKind, OfferRow
from bondstudio.core.securities.security import Security
from bondstudio.notation.quotes.line import QuoteLine
from bondstudio.notation.shelters import SHELTER


@dataclass(frozen=True)
class Account:
    """`rate` names what is advertised, which is simple interest for `days` days."""

    label: str
    rate: str
    days: int
    words: str  # a pattern for a quote

    def growth(self, rate: float) -> float:
        """What a year adds, in percent, at an advertised rate in percent."""
        periods = 365 / self.days
        return float(((1 + rate / 100 / periods) ** periods - 1) * 100)


ACCOUNTS: dict[AccountKind, Account] = {
    "money-fund": Account("Money fund", "7-day yield", 7, r"money.*\bfund|mmf|7.day"),
    "savings": Account(
        "Savings", "APY", 365, r"savings?|hysa|money market|easy access|account|cash isa|^isa"
    ),
}
_STATUS_WORDS = {
    "sheltered": SHELTER,
    "municipal-out-of-state": r"out.of.state|national (muni|tax)",
    "municipal": r"\bmuni|tax.(free|exempt)",
    "treasury": r"\btreas",
}
_RATE = re.compile(r"(?<![\w.,/-])(\d\d?(?:[.,]\d+)?) ?%?(?![\w/.,-]| day)")
_A_SECURITY = re.compile(
    r"\b(cd|bond|note|bill|gilt)s?\b|\b20\d\d\b|\d[/-]\d|\d[ -]?(m|mo|months?|y|yrs?|years?)\b"
)


def read_account(text: str, market: str) -> QuoteLine | None:
    """The account on a line such as "savings 4.1", if it is about one."""
    lower = "".join(letter.lower()[0] for letter in text)
    kind = next((k for k, a in ACCOUNTS.items() if re.search(rf"\b({a.words})\b", lower)), None)
    rates = list(_RATE.finditer(lower))
    if not kind or len(rates) > 1 or _A_SECURITY.search(lower):
        return None
    tax = next((name for name, words in _STATUS_WORDS.items() if re.search(words, lower)), "")
    name = re.sub(r"(?i)\b(apy|aer|at|7.day( yield)?)\b|@", " ", _RATE.sub(" ", text))
    name = " ".join(name.split())[:60] or ACCOUNTS[kind].label
    row = OfferRow(account=kind, security=Security(market=market)).changed(
        name=name[0].upper() + name[1:],
        coupon=float(rates[0][1].replace(",", ".")) if rates else 0.0,
        tax=tax or "taxable",
    )
    read = {"coupon": rates[0][0].strip()} if rates else {}
    return QuoteLine(row, read, {} if tax else {"tax": "the line names no exemption"}, [])


@lru_cache(maxsize=1024)
def as_deposit(row: OfferRow, day: date) -> OfferRow:
    """An account as it is priced and taxed: a deposit for one year, which pays a year's growth."""
    own = row.security
    deposit = Security(market=own.market).changed(kind="cd", frequency=1)
    deposit = deposit.changed(
        coupon=ACCOUNTS[row.account].growth(own.coupon) if 0 < own.coupon <= 100 else own.coupon,
        maturity=day + relativedelta(years=1),
        currency=own.currency,
        day_count="ACT/ACT",
        method="street",
        ex_dividend_days=0,
        month_end=(day.month, day.day) == (2, 29),  # so that its one period starts on `day`
        tax=own.tax,
    )
    return msgspec.structs.replace(OfferRow(security=deposit, price=100.0), unread=row.unread)
