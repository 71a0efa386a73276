"""Level payments, uneven flows and rates: the TVM, CF and ICONV worksheets, and Excel's like."""

from collections.abc import Sequence
from datetime import date
from itertools import groupby

from bondstudio.calculators.equivalents.entries import (
    CALCULATOR,
    EXCEL,
    KeyEntry,
    gives,
    keyed,
    number,
    on,
    percent,
)
from bondstudio.calculators.framework.report import Step
from bondstudio.core.numerics import rates
from bondstudio.core.textbook.annuities import Annuity

# Each term's key and Excel function, and the terms that the function takes.
_TERMS = {
    "periods": ("N", "NPER", ("rate", "payment", "present", "future")),
    "rate": ("I/Y", "RATE", ("periods", "payment", "present", "future")),
    "present": ("PV", "PV", ("rate", "periods", "payment", "future")),
    "payment": ("PMT", "PMT", ("rate", "periods", "present", "future")),
    "future": ("FV", "FV", ("rate", "periods", "payment", "present")),
}
_MOST_KEYED_FLOWS = 24
_MOST_TYPED_FLOWS = 40
_EXCEL_DAY_0 = date(1899, 12, 30)


def level_payments(
    annuity: Annuity,
    unknown: str,
    per_year: float = 1,
    compounding: float | None = None,
    remark: str = "",
    further: Sequence[KeyEntry] = (),
) -> list[Step]:
    """Solve for one of the five terms. A rate for a year compounds `compounding` times in it.

    `remark` is said of both devices, and `further` has more formulas for Excel.
    """
    key, function, arguments = _TERMS[unknown]
    value = getattr(annuity, unknown)
    typed = [
        f"{keyed(getattr(annuity, name) * (100 if name == 'rate' else 1))} [{each[0]}]"
        for name, each in _TERMS.items()
        if name != unknown
    ]
    unit = "%" if unknown == "rate" else ""
    keys = [("[2ND] [P/Y] 1 [ENTER] [2ND] [QUIT] [2ND] [CLR TVM]", "rates are for one period")]
    if annuity.due:
        keys.append(("[2ND] [BGN] [2ND] [SET] [2ND] [QUIT]", "BGN must show"))
    keys.append((f"{'  '.join(typed)}  [CPT] [{key}]", gives(f"{key} =", value, unit)))
    cells = [(percent if name == "rate" else number)(getattr(annuity, name)) for name in arguments]
    if unknown == "rate":  # from Excel's own first guess, 10% a period, a long term is often lost
        cells += [str(int(annuity.due)), f"{value:z.1%}"]
    formula = f"{function}({','.join(cells + ['1'] * (annuity.due and unknown != 'rate'))})"
    times = per_year if compounding is None else compounding
    if unknown == "rate" and (per_year, times) != (1, 1):
        m, value = number(per_year), times_a_year(value, per_year, times)
        if times == per_year:
            formula, more = f"{formula}*{m}", f"[×] {m} [=]"
        elif times:
            power, j = number(per_year / times), number(times)
            formula = f"((1+{formula})^{power}-1)" + f"*{j}" * (times != 1)
            more = f"[÷] 100 [+] 1 [=] [yˣ] {power} [−] 1 [=] [×] {number(100 * times)} [=]"
        else:
            formula, more = (
                f"LN(1+{formula})*{m}",
                f"[÷] 100 [+] 1 [=] [LN] [×] {number(100 * per_year)} [=]",
            )
        keys.append((more, gives("a year,", value, "%")))
    signs = f"Money that you pay is negative. {remark}".strip()
    return [
        on(CALCULATOR, f"The TVM keys{'' if annuity.due else ', in END mode'}. {signs}", keys),
        on(EXCEL, signs, [(f"={formula}", gives("gives", value, unit)), *further]),
    ]


def times_a_year(rate: float, per_year: float, compounding: float) -> float:
    """A rate a period as one for a year."""
    return float(rates.convert(rate * per_year, per_year, compounding))


def conversion(rate: float, times: int, effective: float) -> list[Step]:
    """From a rate that compounds `times` a year, or continuously for 0, to the effective one."""
    if times == 0:
        keys = [(f"{keyed(rate)} [2ND] [eˣ] [−] 1 [=] [×] 100 [=]", gives("EFF =", effective, "%"))]
        formula = f"=EXP({percent(rate)})-1"
    else:
        keys = [
            (f"[2ND] [ICONV] {keyed(rate * 100)} [ENTER] [↑] {times} [ENTER]", "NOM and C/Y"),
            ("[↑] [CPT]", gives("EFF =", effective, "%")),
        ]
        formula = f"=EFFECT({percent(rate)},{times})"
        if rate <= 0:  # which EFFECT refuses
            formula = f"=(1+{percent(rate)}/{times})^{times}-1"
    words = "The effective annual rate."
    return [
        on(CALCULATOR, words, keys),
        on(EXCEL, words, [(formula, gives("gives", effective, "%"))]),
    ]


def from_effective(effective: float, times: int) -> list[Step]:
    """From an effective annual rate to the one that compounds `times` a year."""
    nominal, words = (
        times_a_year(effective, 1, times),
        f"The rate that compounds {times} times a year.",
    )
    keys = [
        (f"[2ND] [ICONV] [↓] {keyed(effective * 100)} [ENTER] [↓] {times} [ENTER]", "EFF and C/Y"),
        ("[↓] [CPT]", gives("NOM =", nominal, "%")),
    ]
    formula = f"=NOMINAL({percent(effective)},{times})"
    if effective <= 0:
        formula = f"={times}*((1+{percent(effective)})^(1/{times})-1)"
    return [
        on(CALCULATOR, words, keys),
        on(EXCEL, words, [(formula, gives("gives", nominal, "%"))]),
    ]


def _roots_remark(roots: Sequence[float]) -> str:
    return " It finds only one of the IRRs at a time." * (len(roots) > 1)


def periodic_flows(
    name: str, amounts: Sequence[float], rate: float, value: float, roots: Sequence[float]
) -> list[Step]:
    """The NPV `value` at `rate`, and the IRRs, of a flow in each period from now."""
    runs = [(amount, len(list(run))) for amount, run in groupby(amounts[1:])]
    if not runs:
        return []
    if len(runs) > _MOST_KEYED_FLOWS:
        calculator = on(CALCULATOR, f"{name} has more than the 24 different flows that CF holds.")
    else:
        flows = "  ".join(
            f"[↓] {keyed(amount)} [ENTER] [↓]" + f" {count} [ENTER]" * (count > 1)
            for amount, count in runs
        )
        keys = [
            (f"[CF] [2ND] [CLR WORK] {keyed(amounts[0])} [ENTER]", "the flow now"),
            (flows, "each flow, and how often"),
            (f"[NPV] {keyed(rate * 100)} [ENTER] [↓] [CPT]", gives("NPV =", value)),
            *[("[IRR] [CPT]", gives("IRR =", root, "%")) for root in roots if len(roots) == 1],
        ]
        several = " Its IRR key finds only one of the rates." * (len(roots) > 1)
        calculator = on(CALCULATOR, f"{name}, on the CF worksheet.{several}", keys)
    words = f"{name}. NPV discounts its first flow too, so the flow now stays outside it."
    later, every = ",".join(map(number, amounts[1:])), "{" + ",".join(map(number, amounts)) + "}"
    if len(amounts) > _MOST_TYPED_FLOWS:
        later, every = f"A2:A{len(amounts)}", f"A1:A{len(amounts)}"
        words += " Put a flow for every period in column A."
    cells = [
        (f"={number(amounts[0])}+NPV({percent(rate)},{later})", gives("gives", value)),
        *[(f"=IRR({every},{root:z.1%})", gives("gives", root, "%")) for root in roots],
    ]
    return [calculator, on(EXCEL, words + _roots_remark(roots), cells)]


def dated_flows(
    name: str,
    flows: Sequence[tuple[date, float]],
    rate: float,
    value: float,
    roots: Sequence[float],
) -> list[Step]:
    """The same for flows on dates, which only Excel takes."""
    flows, words = sorted(flows), f"{name}. The second list has the dates as Excel numbers them."
    amounts = ",".join(number(amount) for _, amount in flows)
    both = f"{{{amounts}}},{{{','.join(str((when - _EXCEL_DAY_0).days) for when, _ in flows)}}}"
    if len(flows) > _MOST_TYPED_FLOWS:
        both = f"A1:A{len(flows)},B1:B{len(flows)}"
        words = f"{name}. Put the flows in column A and their dates in B, the earliest first."
    cells = [(f"=XNPV({percent(rate)},{both})", gives("gives", value))] * (rate > 0)
    if flows[0][1]:  # XIRR fails on a first flow of 0
        cells += [(f"=XIRR({both},{root:z.1%})", gives("gives", root, "%")) for root in roots]
    return [on(EXCEL, words + _roots_remark(roots), cells)] if cells else []
