"""Reading a quote as a dealer, a broker's page or a statement writes it on one line."""

import re
from dataclasses import dataclass, replace
from datetime import date

from bondstudio.core.cashflows.indexation import GILT_MARKET, LONG_LAG
from bondstudio.core.conventions.markets import MARKETS
from bondstudio.core.listed_issues import issues_of
from bondstudio.core.market_data import NO_DATA, MarketData
from bondstudio.core.securities.families import FAMILIES, KINDS, LINKER_KIND
from bondstudio.core.securities.families.term_deposit import (
    DEPOSIT_KIND,
    DEPOSIT_MARKETS,
)
from bondstudio.core.securities.linked.index_ratios import LONG_LAGGED
from bondstudio.core.securities.security import Security, Trade
from bondstudio.notation import descriptions
from bondstudio.notation.descriptions import MONTH
from bondstudio.notation.quotes import remarks
from bondstudio.notation.quotes.days import (
    put_options,
    take_maturity,
    take_option_texts,
    take_settlement,
)
from bondstudio.notation.quotes.deposits import assume_new_deposit, take_deposit_words
from bondstudio.notation.quotes.figures import (
    AMOUNT,
    LABELS,
    take_face,
    take_floating_terms,
    take_rates_and_prices,
)
from bondstudio.notation.quotes.listed import fill_from_lists
from bondstudio.notation.quotes.reader import LineReader
from bondstudio.notation.quotes.savings import deposit_market, is_deposit, not_a_bond
from bondstudio.notation.shelters import SHELTER
from bondstudio.notation.style import Style

LONGEST = 300
_PERSON = r"\b(Ira|Isa|Roth) (?!Ira)[A-Z][a-z]"
_DIRTY = r"\b(?:dirty|full(?= p)|invoice|all.in|incl\w* accrued|with accrued)\b"
_JOINS = (" of ", " and ")
_FILLER = re.compile(
    r"\b(an?(?= (discount|price|yield|rate|coupon))|discount(?= of)|with|paying|percent)\b"
    r"|\b(buy|bought|bot|sell|sold|short|of|due|at|for|on|from|par|face|bid|and|matur\w+)\b(?!&)|[@,;:|$£€¥₹%]"
)


@dataclass(frozen=True)
class QuoteLine:
    """A trade, with what was `read` for each of its fields and what was `assumed` of some.

    `unread` are the numbers that found no meaning; `refusal` says why it cannot be priced at all.
    `doubts` are what its words say against its figures.
    """

    trade: Trade
    read: dict[str, str]
    assumed: dict[str, str]
    unread: list[str]
    refusal: str = ""
    to_maturity: bool = False  # its yield is said not to be the one to worst
    doubts: tuple[str, ...] = ()
    dirty: float | None = None  # its price as written, if that includes accrued interest
    apy: float | None = None  # the rate as written, if its coupon was worked out from that


def read_quote_line(
    text: str, style: Style, today: date, market: str, data: MarketData = NO_DATA
) -> QuoteLine:
    """What a line says. `market` is the user's own, for a line that names no issuer.

    The lists in `data` fill in the terms of an issue that they know.
    """
    text = re.sub("[–—−‑]", "-", " ".join(text[:LONGEST].replace("\0", "").split())).replace(
        "’", "'"
    )
    lower = "".join(letter.lower()[0] for letter in text)
    if refusal := not_a_bond(text):
        return QuoteLine(Trade(settlement=today), {}, {}, [], refusal)
    line = LineReader(text, style, today, lower)
    if (sheltered := re.search(SHELTER, lower)) and not re.search(_PERSON, text):
        line.values["tax"], line.read["tax"] = "sheltered", sheltered[0].upper()
        if re.search(r"\d", sheltered[0]):  # 401k is no amount; other words stay in the name
            line.rest = lower.replace(sheltered[0], "\0" * len(sheltered[0]))
    line.take(
        r"\b(?:[a-z]{2}[a-z\d]{9}\d|\d{3}[a-z\d]{5}\d)\b", lambda m: line.put("id", m[0].upper())
    )
    issuer = re.sub(
        rf"^\W*((buy|sell|bought|sold|short) )?({AMOUNT} (?=[a-z]))?",
        "",
        line.rest.replace("\0", ""),
    )
    rule = descriptions.KIND_RULES[descriptions.kind_rule(issuer)]
    kind = "bill" if re.search(r"^b \d|\bbill\b", issuer) and not rule.kind else rule.kind or "bond"
    saved = not (rule.kind or rule.refuse or "id" in line.values) and is_deposit(lower)
    if saved:
        kind = DEPOSIT_KIND
    if issue := issues_of(data).by_code(line.values.get("id", "")):
        kind, market, line.read["market"] = issue.kind, issue.market, ""
    else:
        market = _market(line, issuer, kind, market)
    usual = MARKETS[market]
    line.style = replace(style, day_first=not market.startswith("us-"))
    settles = take_settlement(line, usual)
    options = take_option_texts(line)
    maturity = take_maturity(line, settles, kind, market)
    line.style = style
    # Savers are told a yearly compounded rate, with or without the word.
    compounds = saved and (market == GILT_MARKET or "deposit" not in lower)
    is_apy = kind == DEPOSIT_KIND and take_deposit_words(line, compounds)
    if floats := FAMILIES[KINDS[kind].family].floating:
        take_floating_terms(line)
    line.take(
        r"\b(?:(?:from )?(?:out[ -]of|another|other)[ -]state)\b",
        lambda _: line.put("tax", "municipal-out-of-state"),
    )
    line.rest, dirty = re.subn(_DIRTY, lambda match: "\0" * len(match[0]), line.rest)
    asides = [] if floats else remarks.take_asides(line)
    if kind == "bond":
        remarks.take_frequency(line)
    remarks.take_count(line, usual.currency == "USD")
    take_face(line)
    take_rates_and_prices(line, kind, rule.no_coupon, usual)
    if kind != LINKER_KIND and rule.unless != "conversion_ratio":  # these can be worth that much
        remarks.rescale(line)
    rate = line.values.get("coupon")
    if kind == DEPOSIT_KIND:
        assume_new_deposit(line, settles, maturity, is_apy)
    apy = rate if is_apy and "coupon" in line.assumed else None
    if saved:
        line.assumed.setdefault("kind", "a deposit for a fixed term is worked out as a CD")
    line.style = replace(style, day_first=not market.startswith("us-"))
    for right in ("calls", "puts"):
        put_options(line, right, options[right], maturity or settles)
    left = _FILLER.sub(" ", line.rest)
    words = [text[m.start() : m.end()] for m in re.finditer(r"[^\s\0]+", _named(line.rest))]
    unread = [
        word for word in words if re.fullmatch(r"[-+(]?[\d.'][\d.,/'+)-]*", word) and word in left
    ]
    name = " ".join(word for word in words if word not in unread and re.search(r"\w", word))
    name = re.sub(r"^(?:an?|An?(?= [a-z]|\sCD$)) ", "", name)  # an article, and not a ticker
    kind, unlike = fill_from_lists(line, issues_of(data), kind, market, settles)
    values = {"coupon": 0.0, "face": 1000.0, "name": name[:60], **line.values}
    if re.match(r"\W*(sell |sold )?short\b", lower):
        values["face"] = -abs(values["face"])
    if "index_ratio" in values and not KINDS[kind].indexed:
        kind = "tips"
    if KINDS[kind].indexed and market == GILT_MARKET:
        kind = LINKER_KIND
        if LONG_LAGGED.get(maturity or settles) == values["coupon"]:
            values["index_lag"], line.read["index_lag"] = LONG_LAG, ""
    refusal = rule.refuse or unlike
    if kind == LINKER_KIND and market != GILT_MARKET:
        refusal = "An index-linked bond can be priced only as a gilt or a TIPS."
    security = Security().in_market(market).changed(kind=kind)
    if kind != "frn" and values.pop("known_accrued", None) is not None:
        unread.append(line.read.pop("known_accrued"))
    trade = Trade(security=security, settlement=settles).changed(**values)
    if "face" not in line.values:
        line.assumed["face"] = "the line gives no amount"
    if rule.no_coupon or security.pays.money_market or security.pays.floating:
        line.read.setdefault("coupon", "")
    if rule.unless == "conversion_ratio" and kind == "bond":  # its tab says what is not valued
        trade = trade.changed(family="convertible")
    elif rule.doubt:
        line.assumed["kind"] = rule.doubt
    to_maturity = bool(re.search("ytm|maturity", line.read.get("yield_", "").lower()))
    refusal = "" if security.pays.floating else refusal  # what it lacks is asked for
    written = trade.price if dirty else None
    if written is not None:
        trade = remarks.from_dirty(trade, written)
        line.assumed["price"] = f"{written:g} less accrued interest"
    doubts = tuple(remarks.caveats(line))
    return QuoteLine(
        trade, line.read, line.assumed, unread + asides, refusal, to_maturity, doubts, written, apy
    )


def _blanked(text: str) -> str:
    return _FILLER.sub(lambda match: " " * len(match[0]), text)


def _named(text: str) -> str:
    """Without filler, but for the small word inside a name such as Bank of America."""
    return re.sub(
        r"(?<=[a-z]) {4,5}(?=[a-z])",
        lambda gap: word if (word := text[gap.start() : gap.end()]) in _JOINS else gap[0],
        _blanked(text),
    )


def _market(line: LineReader, issuer: str, kind: str, own: str) -> str:
    hint = descriptions.market_hint(issuer)
    if kind == DEPOSIT_KIND and (home := deposit_market(line.text.lower())):
        line.assumed["market"] = "its words point to this country"
        return home
    if hint == "us-treasury" and "£" in line.text and not re.search(r"\bus", issuer):
        line.assumed["market"] = "a Treasury bond in pounds is a gilt"
        return GILT_MARKET
    if hint:
        line.read["market"] = ""
        return DEPOSIT_MARKETS.get(hint, hint) if kind == DEPOSIT_KIND else hint
    if hint := descriptions.market_of_code(line.values.get("id", "")):
        line.assumed["market"] = "its code points to this market"
        return hint
    if kind == LINKER_KIND:
        line.assumed["market"] = "an index-linked bond is taken to be a gilt"
        return GILT_MARKET
    unnamed = _blanked(
        re.sub(rf"{MONTH}|call\w*|put\w*|settle\w*|{'|'.join(LABELS.values())}", "", issuer)
    )
    if (
        kind in ("bond", "floater")
        and "strip" not in unnamed
        and re.search(r"[a-z]{3}|^[a-z]", unnamed)
        and own.startswith("us-")
    ):
        line.assumed["market"] = "the issuer is taken to be a company"
        return "us-corporate"
    if kind == DEPOSIT_KIND:
        return DEPOSIT_MARKETS.get(own, own)
    if re.search(r"\btips\b", issuer):
        line.read["market"] = ""
        return "us-treasury"
    line.assumed["market"] = "the line names none"
    return "us-treasury" if kind != "bond" and own.startswith("us-") else own
