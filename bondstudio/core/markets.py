"""Markets: each one only fills in the conventions that its bonds usually follow."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Market:
    """Defaults of one market. `lag` and `ex_dividend_days` are business days."""

    name: str
    label: str
    frequency: int
    day_count: str
    method: str
    lag: int
    calendar: str
    currency: str
    ex_dividend_days: int = 0
    # Whether a bill's quoted yield is the US Treasury's investment rate or the simple yield.
    investment_rate_bills: bool = True


MARKETS = {
    market.name: market
    for market in (
        Market("us-treasury", "US Treasury", 2, "ACT/ACT", "street", 1, "sifma", "USD"),
        Market("us-corporate", "US corporate", 2, "30/360", "street", 1, "sifma", "USD"),
        Market("us-municipal", "US municipal", 2, "30/360", "street", 1, "sifma", "USD"),
        Market("uk-gilt", "UK gilt", 2, "ACT/ACT", "icma", 1, "london", "GBP", 7, False),
        Market("euro-government", "Euro government", 1, "ACT/ACT", "icma", 2, "target", "EUR"),
    )
}
DEFAULT_MARKET = "us-treasury"
FREQUENCIES = (1, 2, 4, 12)
