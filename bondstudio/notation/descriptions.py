"""Reading what a description such as `T 4 1/4 08/31/31` says about a security."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from bondstudio.notation.dates import read_date
from bondstudio.notation.numbers import read_number
from bondstudio.notation.style import NotationError

LONGEST = 1000


@dataclass(frozen=True)
class KindRule:
    """What a `pattern` makes of a row. "|" parts the row's cells in the text that it searches.

    `kind` prices it as that, `refuse` says why it cannot be priced, `doubt` why its price may be
    wrong, and `skip` what else the line is. A value in the column `unless` lifts the doubt
    or the refusal.

    """

    pattern: str = ""
    kind: str = ""
    no_coupon: bool = False
    refuse: str = ""
    doubt: str = ""
    unless: str = ""
    skip: str = ""
    account: bool = False  # the word may name the type of account that holds a bond


_FLOATS = (
    r"\bfrns?\b|\bfloat(ers?)?\b|\bfloating\b(?! [a-z]+ (co|corp|inc|ltd|llc|plc)\b)"
    r"|\bfltg?\b|\bvariable\b|\bvar( rate)?\b|\bvrn\b"
    r"|\b(sofr|sonia|libor|euribor|ccteu)\b"
)
# The first match wins. The rule in front stands for no match.
KIND_RULES = (
    KindRule(),
    KindRule(
        rf"^(?!.*\b(inc|corp|llc|ltd|plc|bv)\b)(?=.*(\b(treas\w*|tsy|ust|market based)\b|^tf? ))"
        rf".*({_FLOATS})|(^|\|)tf \d",
        kind="frn",
        refuse="A Treasury floating-rate note needs its spread, in percent: add a spread column, "
        "and give the 13-week bill auctions as market data.",
        unless="spread",
    ),
    KindRule(
        _FLOATS,
        kind="floater",
        refuse="A floating-rate security cannot be priced from its coupon alone: add spread and "
        "reference_rate columns, in percent.",
        unless="spread",
    ),
    KindRule(
        r"index[- ]?linked|\bi/l\b|\blinkers?\b|\bukti\b|\bil (gilt|treasury)"
        r"|\b(treasury|tsy|gilt|ukt)\b[^|]*\bil\b|inflation[^|]*\bgilt",
        kind="linker",
    ),
    KindRule(
        r"\b(oat[e€]?i|btp[e€]?i|dbri|obli|spgbei)\b",
        refuse="A euro index-linked bond cannot be priced here: its indexing is not that of a "
        "TIPS.",
    ),
    KindRule(
        r"\b[cru]?mbs\b|\babs\b|\bcmo\b|\btba\b"
        r"|\bgnma|pass[- ]?through|(mortgage|asset)[- ]backed|\bsecuriti[sz]ed\b|\bclo\b"
        r"|\bremic\b|\bpool ?#|\b(fn(ma)?|fhlmc|fannie|freddie)\b[^|]*\b(pool|pl ?#|gold|pc)\b"
        r"|(^|\|)(f[ngr]|g2|gn) [a-z]{1,2}\d{4,5}\b|\b(fncl|fnci|fglmc|g2sf|umbs)\b"
        r"|\b(fnr|fhr|gnr) \d|\b(receivables|rec|owner|mtg|mortgage)( \w+)? tr(ust)? (19|20)\d\d-",
        refuse="A mortgage- or asset-backed security cannot be priced here: it repays at an "
        "unknown pace.",
    ),
    KindRule(
        r"\bstep[- ]?(up|down|cpn|coupon)|\bstepped\b",
        refuse="A step-coupon bond cannot be priced from one coupon: give its rates in a "
        "steps column.",
        unless="steps",
    ),
    KindRule(
        r"\bperp(etual)?\b",
        refuse="A perpetual bond cannot be priced from a coupon and a maturity.",
    ),
    KindRule(
        r"\bstrip(s|ped)?\b",
        kind="bond",
        no_coupon=True,
    ),
    KindRule(
        r"\btips\b|\binfl(ation|tn)?\b|\(cpi\)|\btii\b"
        r"|\b(treas\w*|tsy|ust)\b[^|]*\btip\b|(^|\|)tip(\||$)",
        kind="tips",
    ),
    KindRule(
        r"\b(treas\w*|tsy|ust?|uk|government|market based|management)\b.*\bbills?\b"
        r"|\bt-?bills?\b|(^|\|)(bills?|cmb)(\||$)"
        r"|\bbills?\b.*\b(zero|\d+[- ]?(week|wk|day|month))|(week|wk|day|month) bills?\b"
        r"|\bbills\b",
        kind="bill",
        no_coupon=True,
    ),
    KindRule(
        r"\bzero[- ]?(cpn|coupon)|(^|\|)zero(\||$)",
        kind="bond",
        no_coupon=True,
    ),
    KindRule(
        r"(?<![a-z])cds?\b(?! ?(index|swap|&))|\bctf dep|certificates? of deposit",
        kind="cd",
    ),
    KindRule(
        r"\bconvertible\b|\bconv\b",
        doubt="A convertible is priced here as if it could not be converted.",
        unless="conversion_ratio",
    ),
    KindRule(
        r"(^|\|)(futures?|swaps?|fx|forwards?|equity|stocks?"
        r"|common stock|etfs?|mutual funds?)(\||$)",
        skip="not a bill or a bond",
    ),
    KindRule(
        r"money market|(^|\|)u\.? ?s\.? dollars?(\||$)",
        skip="cash, not a security",
    ),
    KindRule(
        r"(^|\|)(\w{3} )?cash( (and|&|collateral|balance|equivalents?)\b[^|]*)?(\||$)",
        skip="cash, not a security",
        account=True,
    ),
)


def _state(country: str, adjective: str) -> str:
    """The pattern of a country's own debt, and not that of its firms."""
    state = r"(gov(t|ernment)?|republic|commonwealth)"
    return (
        rf"\b{state}\.? (of )?{country}\b|^{country}( bond)? [\d.]"
        rf"|\b({country}|{adjective})\W+({state}|treas(ury)?|t-?bills?|bills?)\b"
    )


_CODES = {
    "uk-gilt": r"GB\w{10}",
    "us-treasury": r"(US)?912[78]\w{5,6}",
    "canada-government": r"CA\w{9}\d|1350[8Z]7\w{3}",
    "australia-government": r"AU\w{9}\d",
    "japan-government": r"JP\w{9}\d",
    "italy-government": r"IT\d{10}",
    "india-government": r"IN\d{10}",
}
_MARKETS = {
    "uk-gilt": r"\bgilts?\b|\bukti?\b|^(t[gnrs]\d\d|t\d\da)\b|\bhm treas"
    r"|\b(uk|united kingdom)\b.*\b(treas|tsy)"
    r"|^(?!.*\b(u\.?s|united states)\b)(?=.*\b(treas|tsy)).*(index[- ]?linked|\bi/?l\b)",
    "euro-government": r"\b(bunds?|bundes\w+|bobl|schatz|dbr|oat|frtr|bonos|spgb)\b",
    "italy-government": rf"\b(btps?|buoni (\w+ ){{0,2}}(tes\w*|poli\w*))\b"
    rf"|{_state('italy', 'italian')}",
    "canada-government": rf"\bgoc\b|^(can|ctb) [\d.]|{_state('canada', 'canadian')}",
    "australia-government": rf"\bacgbs?\b|{_state('australia', 'australian')}",
    "japan-government": rf"\bjgbs?\b|{_state('japan', 'japanese')}",
    "india-government": rf"\b(g-?secs?|goi|igb)\b|% ?gs ?20\d\d\b|{_state('india', 'indian')}",
    "us-municipal": r"\bmuni(cipal)?s?\b|\b(cnty|sch dist|isd|go bds?|rev bds?|rfdg|gen oblig)\b"
    r"|[a-z] go\b(?!.*\b(inc|corp|llc|ltd|plc)\b)|\b(auth|st|wtr|swr|tax|util)\b.*\brev\b",
    "us-treasury": r"^(t|b|tii) [\d.]|\bus-?t\b|\bt-?(bill|note|bond)s?\b"
    r"|\b(treas(ur\w*)?|tsy)\b(?!.*\b(inc|corp|llc|ltd|plc|bv)\b)",
    "us-corporate": r"\b(inc|corp|corporation|corporates?|llc|ltd|plc|co|lp|mtn|144a|high yield)\b"
    r"|\b(fhlb|ffcb|fnma|fhlmc|fannie mae|freddie mac|fed(eral)? (home|farm|natl))\b",
}
MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
DAY = (
    r"(?:\d{4}-\d\d-\d\d"
    r"|(?<![\d/])\d\d?/\d\d?/(?:\d{4}|\d\d)(?![\d/])"
    r"|(?<![\d.-])\d\d?(?:\.\d\d?\.|-\d\d?-)\d{4}"
    rf"|(?<![\d./])\d\d?[- ]?{MONTH}(?:[- ]?\d{{4}}|-?\d\d(?![\d',]| \d{{4}}))"
    rf"|\b{MONTH}[ -]?\d\d?(?:,? \d{{4}}|-\d{{4}}|'\d\d))"
)
_DATE = re.compile(
    r"(?:\b(?P<dated>dtd|dated|issued?)|\b(?P<call>call(?:able|ed)?|clb|pre-? ?re(?:funded|fd|f)?)"
    r"|\b(?P<due>due|mat(?:ures|urity|uring)?|mt?d))?(?: date| on| from)?[ :]{0,3}"
    rf"(?P<day>{DAY})"
    r"(?: ?(?:@|at) ?(?P<price>\d{2,3}(?:\.\d+)?)(?![\d%]))?"
)
FRACTION = r"(?:\d\d?[ -])?[1-7]/[248](?!\d)|(?:\d\d? ?)?[¼½¾⅛⅜⅝⅞]"
_PERCENT = re.compile(rf"(?<![\d/.,])({FRACTION}|\d{{0,2}}[.,]?\d+) ?(?:%|pct\b)")
_BARE = re.compile(rf"(?<![^\s,])({FRACTION}|\d{{0,2}}\.\d+)(?![^\s,])")
_WHOLE = re.compile(r"(?<!\S)(1?\d)[ ,]*\0")  # "\0" stands for a date
_DEBT = re.compile(r"\b(bonds?|bds?|notes?|nts?|bills?|debs?|debentures?|gilt|cd|strips?|due)\b")
_FUND = re.compile(r"\b(etfs?|funds?|fds?|index|idx|admiral|ishares|spdr|shares|pfd|preferred)\b")


@dataclass(frozen=True)
class Description:
    """What is not said is empty. The coupon is in percent.

    Dates stay as written: whether the day comes first is for the caller to settle.
    """

    coupon: float | None = None
    maturity: str = ""
    dated: str = ""
    call: str = ""
    call_price: float | None = None


@cache
def _kind_searches() -> list[Callable[[str], object]]:
    return [re.compile(rule.pattern).search for rule in KIND_RULES[1:]]


@cache
def _market_searches() -> dict[str, Callable[[str], object]]:
    return {name: re.compile(pattern).search for name, pattern in _MARKETS.items()}


def kind_rule(text: str) -> int:
    """The place in KIND_RULES of the rule that a description matches."""
    lower = text[:LONGEST].lower()
    return next((place for place, search in enumerate(_kind_searches(), 1) if search(lower)), 0)


def market_hint(text: str) -> str:
    """The market that the issuer's name points to, if any."""
    lower = text[:LONGEST].lower()
    searches = _market_searches() if lower else {}  # compiling them is slow
    return next((name for name, search in searches.items() if search(lower)), "")


def market_of_code(code: str) -> str:
    """The market that an ISIN or a CUSIP points to, if any."""
    return next((name for name, shape in _CODES.items() if re.fullmatch(shape, code)), "")


def read_description(text: str) -> Description:
    """The terms in a description. Of dates that no word explains, the latest is the maturity."""
    lower = " ".join(text[:LONGEST].lower().split())
    found: dict[str, str] = {}
    plain, price = [], None
    for match in _DATE.finditer(lower):
        role = next((name for name in ("due", "dated", "call") if match[name]), None)
        if role == "call" and role not in found and match["price"]:
            price = float(match["price"])
        if role:
            found.setdefault(role, match["day"])
        else:
            plain.append(match["day"])
    if len(plain) > 1:
        plain.sort(key=_roughly)
    if "due" not in found and plain:
        found["due"] = plain.pop()
        if len(plain) == 1 and plain[0] != found["due"]:
            found.setdefault("dated", plain[0])
    due, dated, call = (found.get(role, "") for role in ("due", "dated", "call"))
    return Description(_coupon(_DATE.sub(" \0 ", lower)), due, dated, call, price)


def _roughly(text: str) -> int:
    try:
        return read_date(text).value.toordinal()
    except NotationError:
        return 0


def _coupon(text: str) -> float | None:
    match = _PERCENT.search(text) or _BARE.search(text) or _WHOLE.search(text)
    try:
        return read_number(match[1].replace(",", ".")).value if match else None
    except NotationError:
        return None


def sounds_like_a_bond(text: str) -> bool:
    """Whether it names a bond, even one whose terms are not all there, rather than a fund."""
    lower, terms = text[:LONGEST].lower(), read_description(text)
    if terms.coupon is not None and terms.maturity:
        return True
    dated = re.search(r"\d/\d\d|\b20\d\d\b", lower)
    signs = terms.coupon is not None, dated, _DEBT.search(lower), market_hint(text) == "us-treasury"
    return sum(map(bool, signs)) > 1 and not _FUND.search(lower)
