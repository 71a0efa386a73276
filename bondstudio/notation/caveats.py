"""Words in a description which show that a coupon and a maturity are not the whole story."""

import math
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Caveat:
    """What to say where `pattern` is found in lower-case text, which then holds one of `stems`.

    The stems let a long file be passed over quickly. With `refuse` it is no bond at all. A value
    for one of the terms in `unless` lifts the doubt, and so does a price per 100 that is not
    `above` the one figure and `below` the other.
    """

    stems: tuple[str, ...]
    pattern: str
    words: str
    refuse: bool = False
    unless: tuple[str, ...] = ()
    above: float = 0.0
    below: float = math.inf

    def idle(self, price: Any, at_discount: Any) -> Any:
        """Whether it cannot matter, by the price or else by the yield. Takes arrays too."""
        return (price <= self.above) | (price >= self.below) | (at_discount & (self.above >= 100))


FUND = (
    "This is a fund. It has no fixed coupon and repays no set amount, so a bond's arithmetic does "
    "not apply: see its own SEC yield or yield to maturity."
)
PAR_25 = r"\$25 par\b|\bpar \$25\b(?![,.]?\d)"
PREFERRED = Caveat(
    ("pfd", "pref", "$25"),
    r"\b(pfd|prefs?|preference)\b|(?<!senior )(?<!sr )(?<!non-)(?<!non )\bpreferred\b"
    rf"|{PAR_25}",
    "A preferred share or a $25 note is quoted for each one, but the price is read as per 100 "
    "of face: for a par of 25, give four times the price.",
    below=60,
)
CALLABLE = Caveat(
    ("callable", " nc"),
    r"(?<!non-)(?<!non )(?<!not )\bcallable\b(?!.*make.?whole)|(?<= )nc\d\d?\b(?![./%])",
    "It is callable, but has no call date here: its yield to worst may be lower.",
    unless=("calls", "call_date"),
    above=100,
)
CAVEATS = (
    Caveat(
        ("etf", "ishares", "spdr", "ucits", "bulletshares"),
        r"\b(etfs?|ishares|spdr|ucits|bulletshares)\b",
        FUND,
        refuse=True,
    ),
    Caveat(
        ("sav", "ee bond", "ee-bond", "i bond", "i-bond", "ibond", "series ee", "series i"),
        r"\b(series|ser) (ee|i)\W+(u\.?s\.? )?sav|\bsavings bonds?\W+(series|ser) (ee|i)\b"
        r"|\b(u\.?s\.?|united states|treasury|ee|i) savings bonds?\b"
        r"|^\W*([\d$,.k%]+ )*(an? |us |treasury )?((ee|i)[ -]?bonds?|series (ee|i))\b",
        "This is a US savings bond. It has no price or coupons: interest builds up until it is "
        "cashed, at a rate that is reset (Series I) or with a doubling at 20 years (EE). "
        "TreasuryDirect gives its value.",
        refuse=True,
    ),
    PREFERRED,
    Caveat(
        ("default", "dflt", "flat", "bankrupt", "escrow", "chapter"),
        r"\b(default(ed)?|dflt|bankrupt(cy)?|chapter 11)\b|^escrow\b|\b(trad\w+|trdg) flat\b"
        r"|\d\W* flat\b",
        "It seems to be in default or to trade flat. The yield and accrued interest suppose that "
        "every payment is made.",
    ),
    Caveat(
        ("pre", "called", "mand"),
        r"\bpre-? ?ref(unded|d)?\b(?<!pref)|\bpre-?re\b|\bcalled\b|\bmand(atory)? (put|tender)\b",
        "It is to be repaid early: the figures to maturity apply only if that day and price are "
        "given as its maturity and redemption.",
    ),
    Caveat(
        ("pik", "kind", "toggle"),
        r"\bpik\b|\bpay(ment)?.in.kind\b|\btoggle\b",
        "It may pay its interest in more bonds, but is priced as if it paid cash.",
    ),
    Caveat(
        ("at1", "coco", "contingent", "autocall", "auto-call", "lkd", "linked", "range", "barrier"),
        r"\b(at1|cocos?|contingent|auto-?call\w*|range accrual|barrier notes?)\b"
        r"|\b(lkd|linked) to\b|\b(market|equity|credit).linked\b",
        "Its payments depend on events, but it is priced as if they were certain.",
    ),
    CALLABLE,
)
