"""Interest at maturity in Excel's PRICEMAT and YIELDMAT. The BOND worksheet has no such thing."""

from bondstudio.calculators.equivalents.dated import BASES, QuotedBond
from bondstudio.calculators.equivalents.entries import EXCEL, day, gives, number, on, percent
from bondstudio.calculators.framework.report import Step
from bondstudio.core.errors import InputError


def equivalents(question: QuotedBond) -> list[Step]:
    """The formula, with what it gives."""
    own, count = question.security, question.security.conventions.day_count
    if question.redemption != 100 or own.dated_date is None:
        return [on(EXCEL, "PRICEMAT and YIELDMAT know only a redemption at 100.")]
    if question.rate < 0 and not question.finds_yield:
        return [on(EXCEL, "PRICEMAT is documented to refuse a yield below 0.")]
    basis = count.removesuffix(" exact")
    basis = basis if basis in BASES else "30/360 Excel"
    try:
        _, valued = question.valued(own.changed(day_count=basis, maturity=question.end, options=()))
    except InputError:
        return []
    value = float((valued.rate if question.finds_yield else valued.clean)[0])
    words = question.verdict(value, [f"lacks the {count} day count"])
    issue = day(own.dated_date)
    if own.dated_date == question.settlement:
        words += " Excel may refuse an issue date that is the settlement day."
    name = "YIELDMAT" if question.finds_yield else "PRICEMAT"
    given = number(question.clean) if question.finds_yield else percent(question.rate)
    terms = day(question.settlement), day(question.end), issue, percent(question.coupon / 100)
    formula = f"={name}({','.join(terms)},{given},{BASES[basis]})"
    return [on(EXCEL, words, [(formula, gives("gives", value, question.unit))])]
