"""What a file says in passing: the day of its prices, and each row's currency and market."""

import re
from collections.abc import Callable, Sequence
from datetime import date

import numpy as np

from bondstudio.core.cashflows.indexation import GILT_MARKET
from bondstudio.core.conventions import calendars
from bondstudio.core.conventions.calendars import CALENDAR_CODES, CALENDARS
from bondstudio.core.conventions.dates import (
    EARLIEST,
    LATEST,
    NO_DATE,
    day_number,
    out_of_range,
    to_date,
)
from bondstudio.core.conventions.markets import DEFAULT_MARKET, MARKET_CODES, MARKETS, market_column
from bondstudio.core.numerics.arrays import Bools, Ints, groups, ints
from bondstudio.core.securities.families import LINKER_KIND
from bondstudio.core.securities.families.term_deposit import DEPOSIT_MARKETS
from bondstudio.files.tables import layouts
from bondstudio.files.tables.body import Cells
from bondstudio.files.tables.fields import UNSAID, Fields
from bondstudio.files.tables.values import orders
from bondstudio.notation.dates import read_date
from bondstudio.notation.descriptions import market_hint, market_of_code
from bondstudio.notation.style import NotationError, Style, quoted

_SIGNS = {"€": "EUR", "£": "GBP", "¥": "JPY", "₹": "INR"}
_LONGEST_CURRENCY = 30
_LOOKS_LIKE = {"uk-gilt": "us-treasury", "us-municipal": "us-corporate"}
_EURO, _ITALY = MARKET_CODES["euro-government"], MARKET_CODES["italy-government"]
_COUNTRIES = [
    code for name, code in MARKET_CODES.items() if name.endswith("-government") and code != _EURO
]
_DATE = (
    r"(\d{4}[-/]\d\d[-/]\d\d|\d\d?[/.-]\d\d?[/.-]\d{2,4}"
    r"|\d\d?[ /-][a-z]{3,9}[ /-]\d{4}|[a-z]{3,9}[ -]\d\d?,?[ -]\d{4})"
)
_STATED = re.compile(
    r"\b(?:as of|as at|downloaded|prices for|generated at|data date"
    r"|period(?:[\s:,]+[a-z]{3,9} \d\d?, \d{4} (?:-|to))?)[\s:,]{0,9}(?:date[\s:]+)?"
    rf"(?:\d\d?:\d\d(?::\d\d)? ?(?:[ap]m)? ?(?:[a-z]{{1,2}}t)?,? )?(?:[a-z]+day,? )?{_DATE}",
    re.I,
)


def _stated_day(fields: Fields) -> date | None:
    """The day that the file says its prices are for, if it says so without ambiguity."""
    reader = fields.reader
    if not (stated := _STATED.search(reader.context)):
        return None
    proven = {reader.options.dates} - {None} or orders([reader.context]) or {reader.usual_dates}
    firsts = {True, False} if None in proven else {order == "day-first" for order in proven}
    try:
        days = {read_date(stated[1], Style(day_first=first)).value for first in firsts}
    except NotationError:
        return None
    if len(days) > 1:
        reader.note(f"The file's date, {stated[1]}, could be read in two ways, and is not used.")
    return min(days) if len(days) == 1 and EARLIEST <= min(days) < LATEST.replace(month=1) else None


def settlements(fields: Fields, market: Ints, today: date) -> tuple[Ints, Bools, bool]:
    """Each row's settlement, the rows for which it is inferred, and whether the file is dated."""
    reader = fields.reader
    days, missing = reader.days(fields.cells("settlement")), ~fields.cells("settlement").filled
    if reader.options.settle or not missing.any():
        usual = day_number(reader.options.settle)
        return np.where(days == NO_DATE, usual, days), np.zeros_like(missing), True
    traded = reader.days(fields.cells("price_date"))
    own = missing & (traded != NO_DATE)
    fields.refuse(own & out_of_range(traded), "The date of the price is not in 1900 to 2200.")
    own &= ~out_of_range(traded)
    stated = to_date(traded[own].max()) if own.any() else _stated_day(fields)
    traded = np.where(own, traded, day_number(stated or today))
    for code, _ in groups(market[missing]):
        rows = missing & (market == code)
        lag = market_column("lag", market[rows])
        calendar = market_column("calendar", market[rows], CALENDAR_CODES)
        days[rows] = found = calendars.shift(traded[rows], lag, calendar)
        after = f"the next settlement day for {list(MARKETS)[code]} after"
        if doubt := CALENDARS[list(MARKETS.values())[code].calendar].doubt:
            reader.note(doubt)
        if found.min() < found.max():
            reader.note(f"Each row settles on {after} its own date.")
        else:
            reader.note(
                f"Where no settlement is given, it is {to_date(found[0])}: {after} "
                f"{'the date in the file' if stated else 'today'}."
            )
    return days, missing, stated is not None


def currencies(fields: Fields) -> Cells:
    """Each row's currency from its own column, or else from a sign on its amounts."""
    if "currency" in fields.columns:
        stated = fields.cells("currency")
        long = np.array([len(text) > _LONGEST_CURRENCY for text in stated.texts])
        fields.refuse(long[stated.codes], f"A currency has at most {_LONGEST_CURRENCY} letters.")
        return Cells(stated.heading, [text[:8].upper() for text in stated.texts], stated.codes)
    amounts = [*fields.columns.get("face", ()), *fields.columns.get("price", ())]
    codes = np.zeros(len(fields.rules), dtype=np.int64)
    for cells in amounts:
        if not "".join(cells.texts).isascii():
            signs = [
                next((n for n, sign in enumerate(_SIGNS, 1) if sign in text), 0)
                for text in cells.texts
            ]
            codes = np.maximum(codes, ints(signs)[cells.codes])
    return Cells("currency", ["", *_SIGNS.values()], codes)


def markets(
    fields: Fields, currency: Cells, codes: Sequence[str], title: str, deposits: Bools
) -> tuple[Ints, Bools]:
    """Each row's market, and the rows of which nothing in the row itself tells it.

    `codes` are the rows' CUSIPs or ISINs, if they have any. `deposits` are a bank's debt.
    """
    reader, unsaid = fields.reader, ~fields.cells("market").filled
    given = reader.options.market or fields.layout.market
    usual = given or market_hint(title) or DEFAULT_MARKET
    hinted = np.full(len(unsaid), UNSAID)
    if not reader.options.market and unsaid.any():
        clues: list[tuple[Cells, Callable[[str], str]]] = [
            (cells, _by_label) for cells in (currency, *fields.columns.get("type", ()))
        ]
        for texts, tell in (
            (codes, market_of_code),
            (fields.names, market_hint),
            (codes, _by_issuer),
        ):
            if texts and not given:
                clues.append((Cells.of("", texts), tell))
        for cells, read in clues:
            if (hinted == UNSAID).any():
                found = ints([MARKET_CODES.get(read(text), UNSAID) for text in cells.texts])
                hinted = np.where(hinted == UNSAID, found[cells.codes], hinted)
        if not given:
            hinted = _refined(hinted, currency, codes, fields.names)
        kinds = fields.cells("kind")
        said = np.array([layouts.key(text) in _linker_names() for text in kinds.texts])[kinds.codes]
        hinted[said] = MARKET_CODES[GILT_MARKET]
        # A broker's "Treasury 4% 2031" is a gilt in a list of gilts, and a "Corp" may be a city's.
        if usual in _LOOKS_LIKE:
            hinted[hinted == MARKET_CODES[_LOOKS_LIKE[usual]]] = MARKET_CODES[usual]
        for government, banks in DEPOSIT_MARKETS.items():
            taken = np.where(hinted == UNSAID, MARKET_CODES[usual], hinted)
            hinted[deposits & (taken == MARKET_CODES[government])] = MARKET_CODES[banks]
        if (unsaid & (hinted == UNSAID)).any():
            why = f", as the title {quoted(title)} suggests" * (
                not given and bool(market_hint(title))
            )
            reader.note(
                f"Where no market is given, it is {usual}{why}, which counts "
                f"{MARKETS[usual].day_count}."
            )
        counted = np.unique(hinted[unsaid & (hinted != UNSAID)], return_counts=True)
        for code, rows in zip(*counted, strict=True):
            reader.note(
                f"Rows taken as {list(MARKETS)[code]} by their type, name or currency: {rows:,}."
            )
    market = np.where(hinted == UNSAID, MARKET_CODES[usual], hinted)
    return fields.named("market", MARKET_CODES, market), unsaid & (hinted == UNSAID) & (not given)


def _linker_names() -> set[str]:
    return set(map(layouts.key, (LINKER_KIND, *layouts.entries()["values"]["kind"][LINKER_KIND])))


def _by_label(text: str) -> str:
    labels: dict[str, str] = layouts.entries()["markets"]
    return next((name for name, label in labels.items() if re.fullmatch(label, text, re.I)), "")


def _refined(hinted: Ints, currency: Cells, codes: Sequence[str], names: Sequence[str]) -> Ints:
    """Italy shares its currency with bonds that pay once a year, its own firms' among them."""
    rows = np.flatnonzero((hinted == _EURO) | (hinted == _ITALY))
    for row in rows.tolist():
        name, code = names[row] if names else "", codes[row] if codes else ""
        if market_hint(name) == "italy-government":
            hinted[row] = _ITALY
        elif market_of_code(code) == "italy-government":
            hinted[row] = _EURO if re.search(r"[a-z]{3}", name, re.I) else _ITALY
    # A country's issuer that borrows in another currency follows that currency's market.
    stated = np.array(currency.texts)[currency.codes]
    own = market_column("currency", np.maximum(hinted, 0))
    abroad = np.isin(hinted, _COUNTRIES) & (np.char.str_len(stated) == 3) & (stated != own)
    return np.where(abroad, UNSAID, hinted)


def _by_issuer(code: str) -> str:
    """A sound CUSIP that is not the Treasury's belongs to a bond that counts 30/360."""
    if not re.fullmatch(r"(?!0{6})\d{3}[0-9A-Z]{5}\d", code):
        return ""
    doubled = (int(letter, 36) * (1 + place % 2) for place, letter in enumerate(code[:8]))
    check = -sum(sum(divmod(value, 10)) for value in doubled) % 10
    return "us-corporate" if check == int(code[8]) else ""
