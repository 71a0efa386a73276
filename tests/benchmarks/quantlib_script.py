"""What `bondstudio batch` does for plain bonds, written with QuantLib: script IN OUT."""

import csv
import sys

import QuantLib as ql

COUNTER, CALENDAR = ql.ActualActual(ql.ActualActual.ISMA), ql.NullCalendar()
HALF_YEAR, BASIS = ql.Period(6, ql.Months), (ql.Compounded, ql.Semiannual)


def figures(settlement, maturity, coupon, price):
    """Accrued, yield in percent, both durations and convexity."""
    rules = (
        ql.Unadjusted,
        ql.Unadjusted,
        ql.DateGeneration.Backward,
        ql.Date.isEndOfMonth(maturity),
    )
    schedule = ql.Schedule(settlement - 370, maturity, HALF_YEAR, CALENDAR, *rules)
    bond = ql.FixedRateBond(0, 100, schedule, [coupon / 100], COUNTER, ql.Unadjusted)
    found = bond.bondYield(ql.BondPrice(price, ql.BondPrice.Clean), COUNTER, *BASIS, settlement)
    rate = ql.InterestRate(found, COUNTER, *BASIS)
    modified = ql.BondFunctions.duration(bond, rate, ql.Duration.Modified, settlement)
    convexity = ql.BondFunctions.convexity(bond, rate, settlement)
    return (
        bond.accruedAmount(settlement),
        found * 100,
        modified * (1 + found / 2),
        modified,
        convexity,
    )


if __name__ == "__main__":
    with open(sys.argv[1], newline="") as source, open(sys.argv[2], "w", newline="") as target:  # noqa: PTH123
        writer = csv.writer(target)
        for row in csv.DictReader(source):
            days = [ql.DateParser.parseISO(row[name]) for name in ("settlement", "maturity")]
            found = figures(*days, float(row["coupon"]), float(row["price"]))
            writer.writerow([*row.values(), *(f"{value:.10f}" for value in found)])
