"""From a quote on one line to a problem on the right tab."""

import re

from bondstudio.calculators import transfer
from bondstudio.calculators.catalog import OFFER_TABS
from bondstudio.calculators.offers.inputs import OfferRow
from bondstudio.calculators.portfolio.inputs import quoted_decimals
from bondstudio.calculators.session import Session
from bondstudio.core.conventions.dates import NO_DATE
from bondstudio.core.securities.families import KINDS
from bondstudio.core.securities.security import Trade
from bondstudio.notation.numbers import write_exact, write_fixed
from bondstudio.notation.quotes.line import QuoteLine
from bondstudio.notation.style import Style

QUOTES = ("price", "yield_", "discount_rate", "discount_margin")
_MANY_ISSUERS = ("us-corporate", "us-municipal", "euro-government")
# What an offer's row shows plainly needs no warning.
_IN_THE_ROW = ("counted from settlement", "a new CD", "the line names none")
# The last word of a name that the description goes on to say again.
_SAYS_ITS_KIND = {"cd": r"(?i) ?\bcd$", "bill": r"(?i) ?\b(t-?)?bills?$"}

_FLOATING = {
    "spread": "What is its spread over the reference rate?",
    "reference_rate": "Where is its reference rate today?",
}


def is_account(trade: Trade) -> bool:
    """Whether it is a savings account or a money fund, which only Compare takes."""
    return isinstance(trade, OfferRow) and bool(trade.account)


def missing(line: QuoteLine, trade: Trade, given: set[str]) -> dict[str, str]:
    """A question for each field that neither the line nor the user has `given`."""
    given, questions = given | line.read.keys(), {}
    if is_account(trade):
        return {} if "coupon" in given else {"coupon": "What rate does it pay?"}
    if "coupon" not in given and not trade.security.pays.floating:
        questions["coupon"] = "What is the coupon? Type 0 if there is none."
    pays = trade.security.pays
    if pays.floating and (problem := pays.problem(NO_DATE)):
        empty = getattr(pays, problem.field) is None
        questions[problem.field] = _FLOATING[problem.field] if empty else str(problem)
    if trade.security.maturity is None:
        questions["maturity"] = "When does it mature? A date, or a term such as 6m."
    if all(getattr(trade, name) is None for name in QUOTES):
        questions["price"] = "What is the price? Or give a rate below."
    return questions


def tab_for(session: Session, trade: Trade) -> str:
    """Where a quote goes: to the offers that are on show, or else to its own calculator."""
    if is_account(trade):
        return "compare"
    return session.tab if session.tab in OFFER_TABS else transfer.home_of(trade)


def with_quote(
    session: Session, text: str, line: QuoteLine, trade: Trade, doubts: list[str], style: Style
) -> Session:
    """The session with the trade as an offer or a new problem, which keeps the `doubts`."""
    security, tab = trade.security, tab_for(session, trade)
    # Its market tells a government's bond in the portfolio; any other needs its issuer's name.
    named = security.market in _MANY_ISSUERS and security.name.lower() != security.kind
    # A TIPS's description does not say what it is, as the others' do.
    repeats = security.name.lower() == security.kind and not KINDS[security.kind].indexed
    issuer = "" if repeats or security.kind == "frn" else security.name
    if said := _SAYS_ITS_KIND.get(security.kind):
        issuer = re.sub(said, "", issuer)
    name = f"{issuer} {security.description}".strip()
    if line.apy is not None and security.coupon == line.trade.security.coupon:
        name = name.replace(f"{security.coupon:g}%", f"{line.apy:g}% APY")  # as it is advertised
    if is_account(trade):
        return transfer.place(session, trade, tab)
    if tab in OFFER_TABS:
        name = (name[0].upper() + name[1:]).rpartition(" due ")[0]  # its row has the date
        doubts = [doubt for doubt in doubts if not any(words in doubt for words in _IN_THE_ROW)]
        return transfer.place(session, trade.changed(name=name, warning=" ".join(doubts)), tab)
    session = transfer.place(session, trade if named else trade.changed(name=""), tab)
    inputs, values, margin = session.inputs(tab), {}, trade.discount_margin
    if trade.price is not None and trade.yield_ is not None:
        values["theirs"] = write_fixed(trade.yield_, quoted_decimals(trade), style)
    elif tab == "bill" and trade.price is None:
        measure = security.conventions.bill_measure
        by_yield = trade.yield_ is not None
        known, quote = (
            (measure, trade.yield_) if by_yield else ("discount_rate", trade.discount_rate)
        )
        inputs = inputs.changed(known=known, quote=quote)
    elif security.pays.floating and trade.price is not None and margin is not None:
        values = {"theirs": write_exact(margin, style), "their_kind": "margin"}
    elif security.pays.floating and trade.price is None:
        if trade.yield_ is None and not (inputs.quote.to_worst and tab == "callable"):
            inputs = inputs.changed(solve_for="price", discount_margin=margin)
    elif trade.price is None and not (tab == "callable" and line.to_maturity):
        inputs = inputs.changed(solve_for="price", yield_=trade.yield_)
    return session.amended(
        tab,
        inputs=inputs,
        name=name,
        question=" ".join([f"Quote: {' '.join(text.split())}.", *doubts]),
        **values,
    )
