"""The one error that bad input raises."""

from collections.abc import Mapping
from typing import TypeVar

T = TypeVar("T")


class InputError(ValueError):
    """Input that cannot be used: `field` names it, and the message gives the rule and the value.

    For an entry in a list (a call, a quote), `rows` holds the offending positions from 0 and
    `column` names the part of the entry.
    """

    def __init__(
        self, field: str, message: str, rows: tuple[int, ...] = (), column: str = ""
    ) -> None:
        super().__init__(message)
        self.field = field
        self.rows = rows
        self.column = column


def lookup(table: Mapping[str, T], name: str, field: str) -> T:
    """The record called `name`, or an error that lists the names there are."""
    if name not in table:
        what = field.replace("_", " ")
        raise InputError(field, f"The {what} {name!r} is unknown; use {', '.join(table)}.")
    return table[name]
