"""For a table of securities: the change that turns our yield into the quoted one, on evidence."""

import random
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from bondstudio.core.cashflows.indexation import GILT_MARKET
from bondstudio.core.conventions import calendars
from bondstudio.core.conventions.dates import to_date
from bondstudio.core.conventions.day_counts import DAY_COUNT_CODES
from bondstudio.core.conventions.markets import MARKETS
from bondstudio.core.conventions.yield_methods import METHOD_CODES
from bondstudio.core.numerics.arrays import BLOCK, Floats, Ints, Objects, groups, ints, objects
from bondstudio.core.reconcile import customs, evidence, variants
from bondstudio.core.reconcile.variants import TRUNCATED, Change, Variant
from bondstudio.core.securities.families import KIND_CODES, at_maturity, kinds, money_market
from bondstudio.core.securities.families.term_deposit import DEPOSIT_KIND
from bondstudio.core.securities.linked import long_lag
from bondstudio.core.securities.linked.index_ratios import first_day
from bondstudio.core.securities.pricing import Priced
from bondstudio.core.securities.table import Securities

AGREES, UNEXPLAINED, ROUNDED_PRICE = "agrees", "unexplained", "price=rounded"
_MEASURE_NAMES = {
    "worst": "to worst",
    "true": "true yield",
    "first call": "to first call",
    "current": "current yield",
    "approximate": "approximate yield",
    **{name: f"compounding={name}" for name in variants.COMPOUNDINGS},
}
_BILL_NAMES = {
    "simple_yield": "year=365",
    "money_market_yield": "year=360",
    "366": "year=366",
    "discount_rate": "discount rate",
    "bond_equivalent_yield": "bond-equivalent yield",
    "investment_rate": "investment rate",
    "effective_yield": "compounding=annual",
}
_DEPOSIT_NAMES = {"apy": "apy", "daily": "apy compounded daily", "apy at price": "apy at price"}
_AT_MATURITY_NAMES = {
    "year 360": "year=360",
    "year 365": "year=365",
    "apy semiannual": "compounding=semiannual",
}
# What a row is, as far as its candidates go.
_SORTS = _BOND, _BILL, _DEPOSIT, _AT_MATURITY, _REAL, _IN_CASH = range(6)
_QUOTE_NAMES = {"other": "price=dirty", "32nds": "price=32nds"}
_QUOTE_NAMES |= {"cash": "price=cash", "real": "price=indexed"}
_NOMINAL = Change("measure", "nominal")
_OF_LINKED = {
    _REAL: [Change("quote", "cash"), Change("quote", "real"), _NOMINAL],
    _IN_CASH: [*variants.OTHER_MONTHS, _NOMINAL],
}
_WORST, *_MEASURES = (Change("measure", name) for name in _MEASURE_NAMES)
_FAR_DAYS = [change for change in variants.LAGS if abs(change.value) > 2]
# The most rows on which every pair of changes is tried, and every single change.
_FOR_PAIRS, _FOR_SINGLES = 120, 1000
_PRICED_AT_ONCE = 2 * BLOCK + BLOCK // 2
_ENOUGH_TO_TELL = 10  # rows


@cache
def _candidates(market: str, sort: int) -> list[Variant]:
    """The likeliest first, since of two that fit alike the first is named."""
    rounded = [Change("quote", name) for name in variants.ROUNDINGS]
    if sort in (_DEPOSIT, _AT_MATURITY):
        once = sort == _AT_MATURITY
        names = [*_DEPOSIT_NAMES, *(_AT_MATURITY_NAMES if once else ["semiannual", "current"])]
        usual = [*(Change("measure", name) for name in names), *customs.deposit_day_counts(once)]
        changes = [TRUNCATED, _WORST, *usual, *variants.LAGS, *rounded, Change("quote", "other")]
        return variants.combined(changes, changes, [TRUNCATED])
    if sort == _BILL:
        usual = [*(Change("measure", name) for name in _BILL_NAMES), *variants.LAGS]
        return variants.combined([TRUNCATED, *usual, *rounded], [*rounded, *_FAR_DAYS], [TRUNCATED])
    prices, rare = [*customs.prices(market), *rounded], customs.by_the_book(market)
    misread = [Change("quote", "other"), *[Change("quote", "32nds")] * customs.in_ticks(market)]
    usual = [*variants.LAGS, *customs.conventions(market), *_MEASURES, *misread]
    linked = [c for c in _OF_LINKED.get(sort, []) if c != _NOMINAL or market == GILT_MARKET]
    changes = [TRUNCATED, *linked, _WORST, *prices, *usual, *rare]
    common = [c for c in usual if c.axis in ("lag", "method", "day_count") and c not in _FAR_DAYS]
    common += [
        TRUNCATED,
        *linked,
        _WORST,
        *(Change("measure", name) for name in variants.COMPOUNDINGS),
    ]
    return variants.combined(changes, set(changes) - set(common), [TRUNCATED, _WORST])


def agreement(table: Securities, priced: Priced, decimals: Ints) -> Objects:
    """AGREES or UNEXPLAINED for each row with a price and a yield, quoted to `decimals`."""
    quoted = np.isfinite(table.price + table.rate) & priced.found
    fits = evidence.misses(priced.rate, table.rate, _steps(decimals), False) == 0
    return objects(["", UNEXPLAINED, AGREES])[ints(quoted * (1 + fits))]


def explanations(
    table: Securities, priced: Priced, decimals: Ints, pause: Callable[[], object] = lambda: None
) -> list[str]:
    """Each row's explanation. Give it a whole file: the rows are evidence for one another.

    `pause` is called often, and may raise to end the search.
    """
    found = agreement(table, priced, decimals)
    if (found == UNEXPLAINED).any():
        with np.errstate(all="ignore"):
            _Search(table, priced, _steps(decimals), found, pause).run()
    return list(found.tolist())


def _steps(decimals: Ints) -> Floats:
    return np.asarray(10.0 ** -(np.minimum(decimals, 30) + 2))


def _sample(rows: Ints, most: int) -> Ints:
    """The same ones each time, but in step with no pattern in the file."""
    if len(rows) <= most:
        return rows
    # Not by numpy.random, which takes longer to import than the sample does to price.
    return np.sort(rows[random.Random(0).sample(range(len(rows)), most)])


class _Search:
    """Fills in `found`. Only samples meet every candidate, so a long file costs little more."""

    def __init__(
        self,
        table: Securities,
        priced: Priced,
        steps: Floats,
        found: Objects,
        pause: Callable[[], object],
    ) -> None:
        self.table, self.priced, self.steps, self.found = table, priced, steps, found
        self.pause = pause
        self.ours = evidence.misses(priced.rate, table.rate, steps, False)
        self.open = np.asarray(found == UNEXPLAINED)
        deposit = kinds(table) == KIND_CODES[DEPOSIT_KIND]
        sort = np.select(
            [at_maturity(table), deposit, table.in_cash, table.indexed],
            [_AT_MATURITY, _DEPOSIT, _IN_CASH, _REAL],
            money_market(table),
        )
        self.kinds = table.market * len(_SORTS) + sort
        self.offered = {kind: self._offered(kind) for kind, _ in groups(self.kinds[self.open])}
        # Causes shared by so few rows that a row's own evidence comes first.
        self.thin: list[tuple[Ints, Variant]] = []
        self.known: list[tuple[Ints, dict[Variant, int], Floats]] = []

    def _offered(self, kind: int) -> list[Variant]:
        """A market's candidates, less the conventions that all its rows have already."""
        rows, idle = self.kinds == kind, set()
        for axis, codes in (("method", METHOD_CODES), ("day_count", DAY_COUNT_CODES)):
            own = getattr(self.table, axis)[rows]
            if own.min() == own.max():
                idle.add(Change(axis, list(codes)[own[0]]))
        every = _candidates(list(MARKETS)[kind // len(_SORTS)], kind % len(_SORTS))
        return [variant for variant in every if idle.isdisjoint(variant)]

    @property
    def left(self) -> Ints:
        return np.flatnonzero(self.open)

    def run(self) -> None:
        places = {v: place for own in self.offered.values() for place, v in enumerate(own)}
        every = sorted(places, key=lambda variant: (len(variant), places[variant]))
        singles = [v for v in every if len(v) == 1 or TRUNCATED in v]
        agreeing = np.flatnonzero((self.found == AGREES) & np.isin(self.kinds, list(self.offered)))
        first = np.append(_sample(self.left, _FOR_PAIRS), _sample(agreeing, _FOR_PAIRS // 2))
        self._name_shared(np.sort(first), every)
        while len(self.left) and self._name_shared(_sample(self.left, _FOR_SINGLES), singles):
            pass
        self._name_rounding()
        self._name_lone([v for v in every if len(v) == 1], _FOR_SINGLES)
        self._name_lone(every, _FOR_PAIRS)
        for rows, variant in self.thin:
            self._name(rows[self.open[rows]], variant)

    def _misses(self, rows: Ints, tried: Sequence[Variant]) -> Floats:
        """For rows in ascending order. A short file's first sample answers every question."""
        for had, columns_of, known in self.known:
            same = all(variant in columns_of for variant in tried)
            if same and np.isin(rows, had, assume_unique=True).all():
                return known[np.searchsorted(had, rows)][:, [columns_of[v] for v in tried]]
        found = np.full((len(rows), len(tried)), np.nan)
        self.known.append((rows, {variant: n for n, variant in enumerate(tried)}, found))
        for kind, places in groups(self.kinds[rows]):
            offered, own = set(self.offered[kind]), np.arange(len(rows))[places]
            columns = [place for place, variant in enumerate(tried) if variant in offered]
            if not columns:
                continue
            some = [tried[c] for c in columns]
            pricings = len(own) * len(set(map(variants.setup, some)))
            cuts = np.array([TRUNCATED in variant for variant in some])
            for part in np.array_split(own, min(-(-pricings // _PRICED_AT_ONCE), len(own))):
                self.pause()
                table = self.table.take(rows[part])
                values = variants.figures(table, some, "maturity")
                found[part[:, None], ints(columns)] = evidence.misses(
                    values, table.rate[:, None], self.steps[rows[part], None], cuts
                )
        return found

    def _name_shared(self, sample: Ints, tried: Sequence[Variant]) -> bool:
        """Find the causes that run through a sample, and try those on every row."""
        changes = ints([len(variant) for variant in tried])
        causes = evidence.shared(self._misses(sample, tried), self.ours[sample], changes)
        before = len(self.left)
        for place in causes:
            rows = self.left
            rows = rows[self._misses(rows, [tried[place]])[:, 0] == 0]
            if len(rows) < min(_ENOUGH_TO_TELL, before / 2):
                self.thin.append((rows, tried[place]))
            else:
                self._name(rows, tried[place])
        return len(self.left) < before

    def _name_rounding(self) -> None:
        """Digits lost from the yield or the price. Neither moves a yield far enough to test."""
        rows, table = self.left, self.table
        cut = evidence.misses(self.priced.rate[rows], table.rate[rows], self.steps[rows], True) == 0
        # Ours has their very digits, so this stands unless the file is full of other near misses.
        if np.count_nonzero((np.abs(self.ours[rows]) == 1) & ~cut) < _ENOUGH_TO_TELL:
            self._name(rows[cut], (TRUNCATED,))
        left = self.left
        for _, places in groups(self.kinds[left]):
            rows = left[places]
            price = table.price[rows]
            shown = next((n for n in (2, 3, 4) if np.abs(price.round(n) - price).max() < 1e-9), 0)
            if not shown or len(rows) < _ENOUGH_TO_TELL:
                continue
            slope = self.priced.modified[rows] * self.priced.dirty[rows]
            room = 0.5 * 10.0**-shown / slope + self.steps[rows] / 2
            inside = np.abs(table.rate[rows] - self.priced.rate[rows]) <= room
            if inside.mean() >= 1 - 1 / evidence.ODDS:
                self.found[rows[inside]], self.open[rows[inside]] = ROUNDED_PRICE, False

    def _name_lone(self, tried: Sequence[Variant], most: int) -> None:
        """Try the rows whose own digits could be evidence: the `most` that have most to tell."""
        rows = np.flatnonzero(self.open & evidence.could_convince(self.ours))
        gaps = np.abs(self.ours[rows])
        if len(rows) > most:  # only the widest need sorting
            wide = gaps >= np.partition(gaps, -most)[-most]
            rows, gaps = rows[wide], gaps[wide]
        rows = np.sort(rows[np.argsort(-gaps, kind="stable")[:most]])
        changes = ints([len(variant) for variant in tried])
        sure = evidence.convincing(self._misses(rows, tried), self.ours[rows], changes)
        named = np.asarray(sure.any(axis=1))
        for place, which in groups(sure.argmax(axis=1)[named]):
            self._name(rows[named][which], tried[place])

    def _name(self, rows: Ints, variant: Variant) -> None:
        if len(rows):
            table = self.table.take(rows)
            parts = [_spelled(table, c) for c in sorted(variant, key=lambda c: c == TRUNCATED)]
            self.found[rows] = ["; ".join(words) for words in zip(*parts, strict=True)]
            self.open[rows] = False


def _spelled(table: Securities, change: Change) -> list[str]:
    axis, value = change
    if axis == "lag":
        days = calendars.shift(table.settlement, value, table.calendar).tolist()
        words = {day: f"settlement={to_date(day)}" for day in set(days)}
        return [words[day] for day in days]
    if axis == "index_month":
        months = (long_lag.latest_months(table) + value).tolist()
        return [f"latest_index_month={first_day(month):%Y-%m}" for month in months]
    if change == _NOMINAL:
        return ["nominal yield"] * len(table)
    if axis == "price" or value in variants.ROUNDINGS:
        return [f"price={p:.12g}" for p in variants.repriced(table.price, change).tolist()]
    if axis in ("month_end", "ex_dividend"):
        now = table.month_end if axis == "month_end" else table.ex_dividend_days
        return [f"{axis}={'off' if on else 'on'}" for on in now.tolist()]
    measures = _MEASURE_NAMES | _BILL_NAMES | _DEPOSIT_NAMES | _AT_MATURITY_NAMES
    names = {"measure": measures, "quote": _QUOTE_NAMES, "printed": {}}
    return [names[axis].get(value, value) if axis in names else f"{axis}={value}"] * len(table)
