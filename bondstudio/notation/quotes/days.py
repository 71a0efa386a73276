"""The days in a quote: settlement, maturity, calls and puts."""

import re
from datetime import date

from dateutil.relativedelta import relativedelta

from bondstudio.core.conventions.calendars import add_business_days
from bondstudio.core.conventions.markets import Market
from bondstudio.core.securities.families.term_deposit import (
    DEPOSIT_KIND,
)
from bondstudio.notation.descriptions import DAY, MONTH
from bondstudio.notation.quotes.reader import LineReader
from bondstudio.notation.schedules import Entry
from bondstudio.notation.style import NotationError
from bondstudio.notation.terms import rows_of

_PART_DAY = (
    rf"(?<![\w./])(?:(?:0?[1-9]|1[0-2])/(?:\d{{4}}|\d\d)|{MONTH}[ '-]?(?:\d{{4}}|\d\d)"
    r"|(?:20|21)\d\d|'\d\d)(?![\w/]|[.,-]\d)"
)
_WHEN = rf"(?:{DAY}|{_PART_DAY})"


def take_settlement(line: LineReader, usual: Market) -> date:
    """The day that the line names, or else the market's usual one."""

    def after(days: int) -> date:
        return add_business_days(line.today, days, usual.calendar)

    line.take(
        r"(?:settle\w* )?\bt ?\+ ?(\d\d?)\b", lambda m: line.put("settlement", after(int(m[1])))
    )
    line.take(
        rf"\b(?:settle\w*|sett?|stl|value)(?: date)?[ :]+({DAY}|today)",
        lambda m: line.put(
            "settlement", after(0) if m[1] == "today" else line.day("settlement", m[1], line.today)
        ),
    )
    settles: date = line.values.pop("settlement", None) or after(usual.lag)
    return settles


def take_option_texts(line: LineReader) -> dict[str, list[tuple[str, str]]]:
    """Each call's and put's day and price, as written: a year alone needs the maturity."""
    found: dict[str, list[tuple[str, str]]] = {"calls": [], "puts": []}
    entry = rf"({_WHEN})(?: ?(?:@|at) ?(\d{{2,3}}(?:\.\d+)?|par)(?![\d%]))?"

    def use(match: re.Match[str]) -> str:
        right = "puts" if match[1].startswith("put") else "calls"
        found[right] += re.findall(entry, match[2])
        return right

    further = rf"(?:[,; ]+{_WHEN} ?@ ?(?:\d{{2,3}}(?:\.\d+)?|par))*"
    words = (
        r"\b((?:par |next |first )?call(?:able|ed|s)?|clb|pre-? ?re(?:funded)?"
        r"|put(?:t?able|s)?)(?: date| on| from)?[ :]*"
    )
    line.take(rf"{words}({entry}{further})", use)
    return found


def put_options(
    line: LineReader, right: str, written: list[tuple[str, str]], maturity: date
) -> None:
    """Fill in the calls or the puts from what `take_option_texts` found."""
    if not written:
        return
    try:
        entries = [
            Entry(
                line.day(right, day, maturity),
                100.0 if price in ("", "par") else float(price),
                onward=right == "calls",
            )
            for day, price in written
        ]
        line.values[right] = rows_of(right, entries)
    except NotationError as error:
        line.assumed[right] = f"it is left out: {error}"


def take_maturity(line: LineReader, settles: date, kind: str, market: str) -> date | None:
    """Take the dated date and the maturity, which may be given as a term."""

    def put(name: str, text: str) -> str | None:
        mid_month = (31 if kind == "frn" else 15) if market == "us-treasury" else None
        return (
            None
            if name in line.values
            else line.put(name, line.day(name, text, settles, mid_month))
        )

    def whole(match: re.Match[str]) -> str | None:
        # In "ACME 6 Nov 2034" the 6 is the coupon, since no other number comes before it.
        spaced = re.match(r"1?\d [a-z]", match[0]) and kind != "bill"
        before = re.search(r"[\d¼-¾⅛-⅞]|strip|zero|due|matur", line.rest[: match.start()])
        later = re.search(r"%|cpn|coupon", line.rest[match.end() :].partition("@")[0])
        return None if spaced and not (before or later) else put("maturity", match[0])

    def term(match: re.Match[str]) -> str | None:
        if "maturity" in line.values:
            return "maturity"  # "10y" only describes it
        unit = {"d": "days", "w": "weeks", "m": "months", "y": "years"}[match[2][0]]
        line.assumed["maturity"] = "counted from settlement"
        return line.put("maturity", settles + relativedelta(**{unit: int(match[1])}))  # type: ignore[arg-type]

    line.take(rf"\b(?:dtd|dated|issued?)(?: date)?[ :]*({DAY})", lambda m: put("dated_date", m[1]))
    line.take(
        rf"(?<=[\d%⅛-⅞¼-¾s] )(\d\d? {MONTH} \d\d)(?![\d.,'-])", lambda m: put("maturity", m[0])
    )
    line.take(DAY, whole)
    line.take(_PART_DAY, lambda m: put("maturity", m[0]))
    months = "|m" if kind in ("bill", DEPOSIT_KIND) else ""
    line.take(
        rf"(?<![\w.])(\d{{1,3}})[ -]?(days?|d|w(?:ee)?ks?|w|months?|mo|y(?:ea)?rs?|y{months})\b",
        term,
    )
    maturity: date | None = line.values.get("maturity")
    # Canadians write dates in both orders, but their government's bonds fall due on a first.
    either = "comes first" in line.assumed.get("maturity", "") and market == "canada-government"
    if maturity and either and kind == "bond" and maturity.month == 1 < maturity.day <= 12:
        maturity = line.values["maturity"] = date(maturity.year, maturity.day, 1)
        line.assumed["maturity"] = "the month comes first, since Canada's bonds mature on a 1st"
    return maturity
