"""The figures in a quote: the amount, rates, spreads and prices."""

import re
from collections.abc import Callable
from functools import partial

from bondstudio.core.conventions.markets import Market
from bondstudio.core.numerics.arrays import tidy
from bondstudio.notation.descriptions import FRACTION
from bondstudio.notation.numbers import decimals_of
from bondstudio.notation.quotes.reader import LineReader

_LEAST_PRICE = 25  # a bare number below this is a rate
_LEAST_BASIS_POINTS = 5
_TICKS = r"\d{2,3}(?:[-:']\d\d[\d+]?|(?: \d\d?/(?:32|64)(?![\d/])))"
_NUMBER = rf"(?<![\w.,/])(?:{_TICKS}|\d{{2,3}} [1-7]/[248](?!\d)|{FRACTION}|-?\d*[.,]?\d+)"
AMOUNT = r"-?[$£€¥₹]?\d[\d,.]*(?: ?(?:k|mm|mn|mio|m|bn)\b)?"
LABELS = {
    "coupon": "coupon|cpn",
    "price": "(?:ask |clean |last )?price|px|ask(?:ed)?|offer(?:ed)?|ofr",
    "yield_": "yield to (?:maturity|worst)|to yield|yield(?:ing)?|ytm|ytw|yld",
    "discount_rate": "discount(?: rate)?|disc",
    "base_cpi": "base(?: cpi| rpi| index)?",
    "index_ratio": "index ratio|ratio|(?:inflation |index )?factor",
}


def take_floating_terms(line: LineReader) -> None:
    """A spread or a margin is in basis points if it says so, or is a whole number from 5 up."""

    def rate(name: str, match: re.Match[str]) -> str | None:
        value = line.number(match[1].replace(" ", ""))
        points = (match[2] or "").strip().startswith("b")
        if name != "reference_rate" and not match[2] and abs(value) >= _LEAST_BASIS_POINTS:
            points, line.assumed[name] = True, "it is in basis points"
        return line.put(name, tidy(value / 100) if points else value)

    number, index = r"\d*[.,]?\d+", "sofr|sonia|libor|euribor"
    for name, words, sign in (
        ("discount_margin", r"\b(?:discount margin|disc margin|dm)[ :=]*", "[-+]?"),
        ("spread", r"\b(?:spread|quoted margin|qm|margin)[ :=]*", "[-+]?"),
        ("spread", rf"\b(?:{index}|frn|floater|index) ?", "[-+] ?"),
        ("spread", r"(?<!\S)", r"\+"),
        ("reference_rate", rf"\b(?:ref(?:erence)?|index|{index})(?: rate)?[ :=]+", "-?"),
    ):
        line.take(rf"{words}({sign}{number})( ?%| ?bps?\b)?(?![\d/])", partial(rate, name))
    line.take(
        rf"\baccrued(?: interest)?[ :=]*({number})",
        lambda match: line.put("known_accrued", line.number(match[1])),
    )


def take_face(line: LineReader) -> None:
    """An amount is known by its label, its scale or its size."""

    def face(match: re.Match[str]) -> str | None:
        return None if "face" in line.values else line.put("face", line.amount(match[1]))

    line.take(rf"\b(?:face(?: value)?|par value|qty|quantity|nominal|size)[ :]*({AMOUNT})", face)
    line.take(r"(?<![\w.])(-?[$£€¥₹]?\d[\d,.]* ?(?:k|mm|mn|mio|m|bn))\b", face)
    grouped = (
        r"\d{1,3}(?:\.000)+" if line.style.decimal_comma else r"\d{1,3}(?:,\d{3})*,\d00(?:\.00)?"
    )
    line.take(rf"(?<![\w.,])(-?[$£€¥₹]?(?:{grouped}|\d{{4,}}(?:\.00)?))(?![\w.,/-])", face)


def take_rates_and_prices(line: LineReader, kind: str, no_coupon: bool, usual: Market) -> None:
    """Labelled numbers first; a bare one is placed by its size and by what is still missing."""

    def labelled(name: str) -> Callable[[re.Match[str]], str | None]:
        return lambda match: line.put(name, line.number(match[1]))

    def two_way(match: re.Match[str]) -> str | None:
        name = bare(match[2], quoted=True)
        if name:
            line.assumed[name] = "the second of the two quotes, at which you buy"
        return name

    def bare(text: str, quoted: bool, percent: bool = False) -> str | None:
        value = line.number(text)
        if value >= _LEAST_PRICE and not percent:
            return line.put("price", value)
        if not (quoted or no_coupon or kind == "bill") and line.put("coupon", value):
            return "coupon"
        if not value and (no_coupon or kind == "bill"):
            return line.put("coupon", value)
        by_discount = kind == "bill" and not usual.bill_year and "price" not in line.values
        return (by_discount and line.put("discount_rate", value)) or line.put("yield_", value)

    if not line.style.decimal_comma:
        line.take(
            r"(?<![\w.,])(?:(?:price|px|at|@)[ :=]*)?\$?1,(\d{3}\.\d+)",  # for a bond of 1,000
            lambda match: line.put("price", 1000 + float(match[1])),
        )
    for name, words in LABELS.items():
        line.take(rf"\b(?:{words})[ :=@$]*({_NUMBER}) ?%?", labelled(name))
    for name, words in LABELS.items():
        line.take(rf"({_NUMBER}) ?%? ?(?:{words})\b", labelled(name))
    side = rf"{_TICKS}|\d+\.\d+"
    line.take(rf"(?<![\w.])({side}) ?/ ?({side})(?![\w/])", two_way)
    line.take(
        rf"(@ ?|\bat )?\$?({_NUMBER})(?:( ?%|s\b)|(?![\w/]|[.,]\d))",
        lambda match: bare(match[2], bool(match[1]), bool(match[3])),
    )
    line.take(r"(?:@ ?|\bat )par\b", lambda _: line.put("price", 100.0))
    if "yield_" in line.values:
        line.values["decimals"] = decimals_of(re.findall(_NUMBER, line.read["yield_"].lower())[-1])
