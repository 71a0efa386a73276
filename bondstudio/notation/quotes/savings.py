"""What savers hold beside bonds: fixed-term deposits, which are CDs, and things with no price."""

import re

from bondstudio.notation.caveats import CAVEATS, FUND
from bondstudio.notation.descriptions import DAY, market_hint

_DEPOSIT = re.compile(
    r"\b(aer|apy|gics?|(term|time|fixed) deposits?|(share|savings) certificates?|fixed.term"
    r"|guaranteed (growth|income) bonds?|british savings bonds?|cash isa"
    r"|fix(ed)?(.rate)? (isa|saver|savings|account))\b"
)
_MAYBE_DEPOSIT = re.compile(
    r"\b(isa|saver|savings|account|deposit|building society|(year|yr|month)s? fix(ed)?)\b"
)
_TERM = r"\b\d{1,3}[ -]?(days?|w(ee)?ks?|m|mo|months?|y|yrs?|years?)\b"
_AMOUNT = r"\b\d+k\b|\b\d+,\d00\b|\b\d{4,}\b"
_BRITISH = re.compile(r"\b(isa|aer|sipp|ns&i|building society|british|guaranteed \w+ bond)\b|£")
# The largest bond funds, and the families whose tickers differ by the year in which they end.
_TICKERS = re.compile(
    r"\b(agg|bnd[wx]?|bsv|biv|blv|bil|sgov|shv|shy|iei|ief|tlh|tlt|edv|zroz"
    r"|vg[sil][ht]|vc[sil][ht]|vtip|stip|sch[oprz]|lqd|hyg|jnk|mub|vteb|emb|mbb|usfr|tflo|jpst"
    r"|jaaa|fbnd|iusb|igsb|igib|usig|vusb|vbil|ib[dtm][f-z]|bs[cj][p-z]|vgov|iglt|igls|vagp|erns)\b"
)
_MUTUAL_FUND = re.compile(r"\b[a-z]{3}[^\Weo\d]x\b")  # and not FedEx or Xerox


def is_deposit(text: str) -> bool:
    """Whether a line in lower case offers a bank's rate for a term."""
    if market_hint(text) not in ("", "us-corporate") or re.search(r"\b(tips|bills?)\b", text):
        return False
    if _DEPOSIT.search(text):
        return True
    # A bond can be in an ISA, or be a savings bank's. It then has a price as well as a rate.
    figures = re.findall(r"\d*[.,]?\d+|\bpar\b", re.sub(f"{_TERM}|{_AMOUNT}", " ", text))
    return bool(_MAYBE_DEPOSIT.search(text) and re.search(_TERM, text) and len(figures) < 2)


def deposit_market(text: str) -> str:
    """The market that a deposit's words point to, if any."""
    if _BRITISH.search(text):
        return "uk-gilt"
    return "canada-government" if re.search(r"\bgics?\b", text) else ""


def not_a_bond(text: str) -> str:
    """What a line is about, if that has no payments to price, and why not."""
    lower = " ".join(text.lower().split())
    for caveat in CAVEATS:
        if caveat.refuse and re.search(caveat.pattern, lower):
            return caveat.words
    if re.search(r"^\W*(ns&i )?premium bonds?\b(?!.*\b(20\d\d|\d+/\d+)\b)", lower):
        return (
            "Premium Bonds pay prizes and not interest, and most holders win less than the prize "
            "rate. To compare that rate, type it as “cash ISA 3.6”, which is untaxed too."
        )
    # Funds issue bonds too, and an issuer may have a fund's ticker: their lines have a date,
    # or else a coupon, a year and a price.
    if re.search(rf"{DAY}|\d/\d\d|\d%? (20\d\d|\d+y) \D{{0,5}}\d", lower):
        return ""
    lower = re.sub(r"^\W*(buy |sell )?([\d$£,.k]+ )?(shares )?(of )?", "", lower)
    money_fund = re.search(r"money.*\bfund|mmf|7.day", lower)
    ticker = None if re.search(r"\b20\d\d\b", lower) else _MUTUAL_FUND.match(lower)
    if ticker and ticker[0].endswith("xx") and not money_fund:
        return (
            f"{ticker[0].upper()} seems to be a money fund, which has no maturity or price. To "
            "compare it, add “money fund” to the line, with its 7-day yield."
        )
    named = re.search(r"(?<!sinking )(?<!sink )\bfunds?\b|\b(admiral|oeic|bond index)\b", lower)
    return FUND if (named or ticker or _TICKERS.match(lower)) and not money_fund else ""
