"""A schedule of calls on one line: `2029-01-01@102;2032-01-01@100`."""

from bondstudio.notation.style import NotationError, quoted

_MOST = 500


def split_calls(text: str) -> list[tuple[str, str]]:
    """The date and the price of each entry, still as text."""
    entries = [entry.split("@") for entry in text.split(";") if entry.strip()]
    if len(entries) > _MOST:
        raise NotationError(f"A schedule can have at most {_MOST} calls.")
    if any(len(parts) != 2 or not all(map(str.strip, parts)) for parts in entries):
        raise NotationError(
            f"{quoted(text)} is not a schedule such as 2029-01-01@102;2032-01-01@100."
        )
    return [(day.strip(), price.strip()) for day, price in entries]
