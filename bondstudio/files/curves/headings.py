"""What a curve file's headings say: a term, what the numbers measure, and how they compound."""

import re
from dataclasses import dataclass, replace
from typing import Literal

from bondstudio.core.conventions.dates import LONGEST_YEARS
from bondstudio.core.numerics.rates import CONTINUOUS
from bondstudio.notation.style import NotationError, Style
from bondstudio.notation.tenors import read_tenor

CurveMeasure = Literal["spot", "factor", "par", "forward", "instant"]
OVERNIGHT = 1 / 365
UNITS = {"month": 12, "week": 52, "day": 365, "year": 1}


@dataclass(frozen=True)
class Meaning:
    """None is what nothing says. `compounding` is times a year; for par yields, the coupons.

    `basis` is "real" or "inflation" where the rates are not nominal. `scale` makes them percent.
    """

    measure: CurveMeasure | None = None
    compounding: int | None = None
    basis: str = ""
    scale: float | None = None
    publisher: str = ""

    def over(self, other: "Meaning") -> "Meaning":
        """This, with what it leaves open taken from `other`."""
        return Meaning(
            self.measure or other.measure,
            other.compounding if self.compounding is None else self.compounding,
            self.basis or other.basis,
            self.scale or other.scale,
            self.publisher or other.publisher,
        )


BANK_OF_ENGLAND = Meaning("spot", CONTINUOUS, publisher="the Bank of England")
_TREASURY = Meaning("par", 2, publisher="the US Treasury")
_TIPS = replace(_TREASURY, basis="real")
_GSW = Meaning("spot", CONTINUOUS, publisher="the Federal Reserve")
_CANADA = Meaning("par", 2, publisher="the Bank of Canada")
_ECB = Meaning("spot", CONTINUOUS, publisher="the ECB")
_ECB_KEY = r"(?:.*\byc\.b\.u2\.\S+\.)?{}_((?:\d+[ym]){{1,2}})\)?"
# Each publisher's series codes, and the term that a code names.
_CODES: list[tuple[str, str, Meaning]] = [
    (r"(?:d?gs|bc_)(\d+)_?(?:m|mo|month)", r"\1m", _TREASURY),
    (r"bc_(\d)_(\d)month", r"\1.\2m", _TREASURY),
    (r"(?:d?gs|bc_)(\d+)_?(?:year)?", r"\1y", _TREASURY),
    (r"(?:d?fii|tc_)(\d+)_?(?:year)?", r"\1y", _TIPS),
    (r"dff|fedfunds|(?:h15/h15/)?rifspff_n\.\w+", "1d", _TREASURY),
    (r"(?:h15/h15/)?riflgfc([my])(\d+)_n\.\w+", r"\2\1", _TREASURY),
    (r"(?:h15/h15/)?riflgfc([my])(\d+)_xii_n\.\w+", r"\2\1", _TIPS),
    (r"sveny(\d\d)", r"\1y", _GSW),
    (r"svenpy(\d\d)", r"\1y", replace(_GSW, measure="par", compounding=2)),
    (r"svenf(\d\d)", r"\1y", replace(_GSW, measure="instant")),
    (r"tipsy(\d\d)", r"\1y", replace(_GSW, basis="real")),
    (r"zc(\d+)(\d\d)yr", r"\1.\2y", Meaning("spot", CONTINUOUS, "", 100, _CANADA.publisher)),
    (r"bd\.cdn\.(\d+)yr\.dq\.yld", r"\1y", _CANADA),
    (r"bd\.cdn\.long\.dq\.yld", "30y", _CANADA),
    (r"tb\.cdn\.(\d+[dy])\.mid", r"\1", _CANADA),
    (_ECB_KEY.format("sr"), r"\1", _ECB),
    (_ECB_KEY.format("if"), r"\1", replace(_ECB, measure="instant")),
    # Its par yields pay continuously; monthly is the nearest that a bond can.
    (_ECB_KEY.format("py"), r"\1", Meaning("par", 12)),
]
_MEASURES: dict[CurveMeasure, str] = {
    "factor": r"discount ?(?:factors?|function|curve)|\bdfs?\b"
    r"|zero(?:[- ]coupon)?(?: bond)? prices?",
    "instant": r"(?:instantaneous|\binst\b)(?: \w+){0,2} (?:forward|fwd)s?",
    "forward": r"\b(?:forward|fwd)s?(?=\b|rate)",
    "spot": r"\b(?:spot|zero(?:[- ]?coupon)?|zc)s?(?=\b|rate|yield)",
    "par": r"\bpar(?=\b|rate|yield)",
}
_COMPOUNDINGS = {
    CONTINUOUS: r"\bcontinuous(?:ly)?|\bcont\b\.?|\bcc\b",
    2: r"\bsemi[- ]?annual(?:ly)?|(?:bond|coupon)[- ]equivalent",
    1: r"\bannual(?:ly)? comp\w*|compound\w*:? annual(?:ly)?|effective annual|\(annual\)",
    4: r"quarterly comp\w*|compound\w*:? quarterly|\(quarterly\)",
    12: r"monthly comp\w*|compound\w*:? monthly|\(monthly\)",
}
_SCALES = {100.0: r"\b(?:decimal|fraction)s?\b(?! places)", 0.01: r"\bbps?\b|basis points"}
_BASES = {"inflation": r"\binflation\b(?!.(?:index|link|protect))|break-?even", "real": r"\breal\b"}
_FILLER = (
    r"\b(?:rates?|yields?|interest|curve|nominal|implied|comp|compounded|compounding|in|pct"
    r"|percent|p\.?a)\b\.?|[%()\[\]]|, "
)
_SAID = re.compile(
    "|".join([*_MEASURES.values(), *_COMPOUNDINGS.values(), *_SCALES.values(), *_BASES.values()])
)


def _flat(text: str) -> str:
    return " ".join(text[:300].lower().replace("_", " ").split())


def meaning_of(text: str) -> Meaning:
    """What some words say. Words that name several measures name none."""
    flat = _flat(text)
    measures = [name for name, words in _MEASURES.items() if re.search(words, flat)]
    if "instant" in measures:
        measures = [name for name in measures if name != "forward"]
    if "factor" in measures:
        measures = [name for name in measures if name != "spot" or "spot" in flat]
    return Meaning(
        measures[0] if len(measures) == 1 else None,
        next((times for times, words in _COMPOUNDINGS.items() if re.search(words, flat)), None),
        next((basis for basis, words in _BASES.items() if re.search(words, flat)), ""),
        next((scale for scale, words in _SCALES.items() if re.search(words, flat)), None),
    )


def _remainder(text: str) -> str:
    return re.sub(_FILLER, " ", _SAID.sub(" ", _flat(text))).strip(" :")


def names_rates(heading: str) -> bool:
    """Whether a heading such as "Zero rate (continuous, %)" names rates, and says no more."""
    if len(heading) > 100:
        return False
    said = meaning_of(heading).measure or re.search("rate|yield", heading, re.I)
    return bool(said) and not _remainder(heading)


def term_of(text: str, per_year: int | None = None) -> float | None:
    """The years that a text names; a bare number needs a unit's `per_year`."""
    flat = text.strip().lower()
    if flat in ("on", "o/n", "overnight"):
        return OVERNIGHT
    if not re.search(r"\d", flat):
        return None
    try:
        years = read_tenor(flat, Style(decimal_comma="," in flat)).value
    except NotationError:
        return None
    if not re.search("[a-z]", flat):
        years = years / per_year if per_year else 0
    if not 1e-3 <= years <= LONGEST_YEARS:
        return None
    months = round(years * 12)  # a sheet's 0.083333 is one month
    return months / 12 if abs(years * 12 - months) < 1e-5 else years


def series_of(heading: str, per_year: int | None = None) -> tuple[float, Meaning] | None:
    """The term that a heading or a cell names, and what else it says."""
    flat = heading[:400].replace("(%)", "").strip().lower()
    if len(flat) < 80 and (years := term_of(flat, per_year)):
        return years, Meaning()
    for pattern, term, meaning in _CODES:
        if (code := re.fullmatch(pattern, flat)) and (years := term_of(code.expand(term))):
            return years, meaning
    if len(flat) < 80 and re.search(r"[a-z%]", flat) and (years := term_of(_remainder(flat))):
        return years, meaning_of(flat)
    return None


def unit_of(heading: str) -> str:
    """The unit of the bare terms under a heading."""
    return next((unit for unit in UNITS if unit in heading.lower()), "year")
