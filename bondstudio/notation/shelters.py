"""The names of accounts in which interest and gains are not taxed as they are earned."""

import re

# In lower case. These words mean nothing else.
_PLAIN = (
    r"40[13] ?\(?[kb]\)?(?!\w)|457 ?\(?b\)?(?!\w)|(?:457|529) (?:plan|college|account)"
    r"|sipp|ssas|jisa|tfsa|rrsp|rrif|hsa|keogh|thrift savings|health savings"
    r"|individual (?:retirement|savings)|(?:personal|workplace) pension|tax.(?:deferred|sheltered)"
    r"|(?:roth|rollover|traditional|trad|sep|simple|inherited|contributory|beneficiary)\W+ira"
    r"|(?:cash|shares|lifetime|junior)\W+isa"
)
_ALSO_NAMES = r"ira|roth|isa"  # of people, too
SHELTER = rf"(?<![\w$£€.,])(?:{_PLAIN}|{_ALSO_NAMES})(?!\w)"
_TAXED = r"\b(individual|joint|jtwros|tod|taxable|trust|custodial|general|non\W?(ira|isa))\b"
_UNCLEAR = r"retire|pension|\b(lisa|drawdown|annuity)\b|(^| )(457|529)( |$)"


def shelters(name: str) -> bool | None:
    """Whether the account with this name is free of tax as it earns; None if it may be."""
    lower = name[:200].lower().replace("_", " ")
    if re.search(rf"\b(?:{_PLAIN})(?!\w)", lower):
        return True
    if re.search(_TAXED, lower):
        return False
    words = re.findall("[a-z]{2,}", lower)
    if re.search(rf"\b({_ALSO_NAMES})\b", lower):
        spelled = re.search(r"\b(IRA|ISA|ROTH)\b", name) and not name.isupper()
        # "Ira Stone" and "IRA STONE" are people, as "Pat's IRA" and "PAT IRA" are not.
        return True if spelled or len(words) == 1 or words[-1] in ("ira", "isa") else None
    return None if re.search(_UNCLEAR, lower) else False


def names_an_account(text: str) -> bool:
    """Whether a line names a taxed account, by its kind or by the end of its number."""
    return bool(
        re.search(
            rf"{_TAXED}|\b(brokerage|fund (&|and) share)\b|(\.\.\.|xxx|\*\*)-?\d{{3}}", text.lower()
        )
    )
