"""Figures and words in a quote that would give a wrong number if they were taken at face value."""

import re
from datetime import date

import numpy as np

from bondstudio.core.numerics.arrays import tidy
from bondstudio.core.securities.pricing import price_securities
from bondstudio.core.securities.security import Trade
from bondstudio.core.securities.tabulate import table_of
from bondstudio.notation.caveats import CAVEATS, PAR_25
from bondstudio.notation.quotes.deposits import PAYS
from bondstudio.notation.quotes.reader import LineReader

_FIGURE = r"\d*[.,]?\d+"
_HIGHEST_PRICE = 400  # per 100
_HIGHEST_BARE_YIELD = 15


def take_asides(line: LineReader) -> list[str]:
    """Figures that are neither a fixed bond's price nor its yield, as they were written."""
    found: list[str] = []

    def aside(match: re.Match[str]) -> str | None:
        if not re.search(r"\d", line.text[: match.start()]) and match[0][0].isalpha():
            return None  # an issuer's ticker, and its coupon
        found.append(line.text[match.start() : match.end()].strip())
        return "aside"

    others = r"(?:current|running|flat|income|tax.equivalent) y(?:ie)?ld|accrued(?: int\w*)?|tey"
    others += r"|(?:mod\w* )?duration|oas|[gzi][ -]?spread|spread|ytc|yield to call"
    line.take(rf"\b(?:{others})[ :=$£€+]*{_FIGURE}(?: ?%| ?bps?\b)?", aside)
    line.take(rf"(?<![^\s@])(?:t|ust|g)?\+ ?{_FIGURE}(?: ?bps?\b)?(?![\d/%])|\b\d+ ?bps?\b", aside)
    line.take(PAR_25, aside)
    line.read.pop("aside", None)
    return found


def take_frequency(line: LineReader) -> None:
    """How often a bond pays, if the line says. An "annual yield" says nothing of that."""
    line.take(
        r"\b(?:pays |paid )?(monthly|quarterly|semi(?:[ -]?annual(?:ly)?)?|annual(?:ly)?)\b"
        r"(?! (?:yield|rate|income|return|coupon|interest))",
        lambda match: line.put("frequency", PAYS[match[1][:2]]),
    )


def take_count(line: LineReader, in_dollars: bool) -> None:
    """American brokers count bonds of 1,000."""

    def count(match: re.Match[str]) -> str | None:
        if name := line.put("face", 1000.0 * int(match[1])):
            line.assumed["face"] = "it counts bonds of 1,000"
        return name

    whole = r"([1-9]\d{0,2})(?![\w.,/%-]| [km]\b| mm\b)"
    line.take(rf"(?<![\w.,/]){whole} bonds\b", count)
    if in_dollars:
        line.take(rf"\b(?:qty|quantity)[ :]*{whole}", count)
        if len(re.findall(r"(?<!\S)[@$]?[\d.]+", line.rest)) > 2:  # or else it is the coupon
            line.take(rf"^\W*(?:buy|bought|bot|sell|sold) {whole}(?= [a-z])", count)


def rescale(line: LineReader) -> None:
    """A price far above 100 is one for a bond of 1,000, and a very high yield may be a price."""
    price, rate = line.values.get("price"), line.values.get("yield_", 0)
    if price and _HIGHEST_PRICE < price < 5 * _HIGHEST_PRICE:
        line.values["price"], line.assumed["price"] = tidy(price / 10), "it is per 1,000 of face"
    elif rate > _HIGHEST_BARE_YIELD and not re.search("[a-z%]", line.read["yield_"].lower()):
        line.assumed["yield_"] = f"it is a yield; for a price, type “px {rate:g}”"


def caveats(line: LineReader) -> list[str]:
    """What the line's words say against its figures."""
    values, text = line.values, line.text.lower()
    price, rate, coupon = (values.get(name, np.nan) for name in ("price", "yield_", "coupon"))
    return [
        caveat.words
        for caveat in CAVEATS
        if re.search(caveat.pattern, text)
        and not values.keys() & caveat.unless
        and not caveat.idle(price, rate >= coupon)
    ]


def from_dirty(trade: Trade, dirty: float) -> Trade:
    """The trade at this price less its accrued interest; at none, if its terms are not whole."""
    if trade.security.maturity is None:
        return trade.changed(price=None)
    table = table_of([trade.changed(price=100.0)], trade.settlement or date.min)
    accrued = float(price_securities(table, calls=False)[0].accrued[0])
    return trade.changed(price=round(dirty - accrued, 10) if np.isfinite(accrued) else None)
