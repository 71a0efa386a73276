"""Doubts that a row's description and quantity raise, whatever the file's other figures say."""

import re

import numpy as np

from bondstudio.core.conventions.markets import MARKET_CODES, market_column
from bondstudio.core.conventions.tax_status import USUAL
from bondstudio.core.numerics.arrays import Bools
from bondstudio.core.securities.families import money_market
from bondstudio.core.securities.table import Securities
from bondstudio.files.tables.body import Cells
from bondstudio.files.tables.fields import Fields
from bondstudio.files.tables.layouts import key
from bondstudio.notation.caveats import CALLABLE, CAVEATS, PREFERRED, Caveat
from bondstudio.notation.descriptions import LONGEST

_COUNTS = ("quantity", "qty", "qtyquantity", "position", "units", "shares")
_YES = ("y", "yes", "true", "callable")


def check(fields: Fields, table: Securities, unsure: Bools) -> None:
    """Warn of, or refuse, what is not a plain bond. Nothing tells the market of `unsure` rows."""
    names = Cells.of("", fields.names or [""] * len(table))
    texts = [text[:LONGEST].lower() for text in names.texts]
    joined, said = "\n".join(texts), {}
    for caveat in CAVEATS:
        said[caveat] = _found(caveat, texts, joined)[names.codes]
    marked = fields.cells("callable")
    said[CALLABLE] |= np.array([key(text) in _YES for text in marked.texts])[marked.codes]
    for caveat, rows in said.items():
        rows = rows & ~caveat.idle(table.price, table.rate >= table.coupon)
        for role in caveat.unless:
            rows = rows & ~fields.cells(role).filled
        (fields.refuse if caveat.refuse else fields.warn)(rows, caveat.words)
    in_dollars = market_column("currency", table.market) == "USD"
    near_25 = names.filled & in_dollars & (table.price < 28) & (table.price > 12)
    fields.warn(
        near_25 & (table.coupon > 0.03) & np.isnan(table.rate) & ~said[PREFERRED],
        "The price is read as per 100 of face. If it is for a note of 25, give four times as much.",
    )
    _check_counts(fields, table, in_dollars)
    if fields.reader.options.taxed:
        guessed = unsure & names.filled & (table.market == MARKET_CODES["us-treasury"])
        fields.warn(
            guessed & (table.tax == USUAL) & ~table.indexed & ~money_market(table),
            "It is taxed as a US Treasury, though nothing shows that it is one: give its market.",
        )


def _found(caveat: Caveat, texts: list[str], joined: str) -> Bools:
    found, search = np.zeros(len(texts), dtype=bool), re.compile(caveat.pattern).search
    for stem in caveat.stems:
        if stem in joined:
            found[[n for n, text in enumerate(texts) if stem in text and search(text)]] = True
    return found


def _check_counts(fields: Fields, table: Securities, in_dollars: Bools) -> None:
    """American brokers count bonds of 1,000, and without a market value nothing shows it."""
    cells = fields.cells("face")
    rows = cells.filled & in_dollars & ~fields.cells("value").filled
    if key(cells.heading) in _COUNTS and rows.any():
        sizes = np.abs(table.face[cells.filled])
        if sizes.max() < 1000 and (sizes % 100).any():
            fields.warn(
                rows,
                "The quantity is read as a face value. If it counts bonds of 1,000, the amounts "
                "are 1,000 times too small: add a market value, or give the face.",
            )
