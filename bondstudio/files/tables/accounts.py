"""Which holdings are in a tax-free account, by a column or by the line above their headings."""

from collections.abc import Sequence

import numpy as np

from bondstudio.core.conventions.tax_status import SHELTERED
from bondstudio.core.numerics.arrays import Ints
from bondstudio.core.securities.table import Securities
from bondstudio.files.tables.body import Cells
from bondstudio.files.tables.fields import Fields
from bondstudio.files.tables.lines import ABOVE, NO_SECURITY, TOTAL, Skipped
from bondstudio.notation.shelters import names_an_account, shelters
from bondstudio.notation.style import quoted

_LONGEST_TITLE = 120  # small print may speak of any account
_MOST_NAMED = 6
_UNCLEAR = "It is taxed here, but its account may be tax-free: if so, give its tax as sheltered."


def sheltered(
    fields: Fields, table: Securities, lines: Ints, skipped: Sequence[Skipped]
) -> Securities:
    """The table with the status of the rows in such accounts. `lines` are the rows' own."""
    columns = fields.columns.get("account", [])
    # A column that only numbers the account leaves its kind to the title.
    if all(
        len(set(cells.texts)) == 1 and not names_an_account(cells.texts[0]) for cells in columns
    ):
        columns = [*columns, _by_section(lines, skipped)]
    free, unclear = np.zeros((2, len(table)), dtype=bool)
    said: list[str] = []
    for cells in (*columns, *fields.columns.get("type", ())):
        found = list(map(shelters, cells.texts))
        free |= np.array(list(map(bool, found)))[cells.codes]
        unclear |= np.array([each is None for each in found])[cells.codes]
        said += [
            cells.texts[code] for code in np.flatnonzero(np.bincount(cells.codes)) if found[code]
        ]
    if fields.reader.options.taxed or fields.reader.options.for_window:
        fields.warn(unclear & ~free & ~fields.cells("tax").filled, _UNCLEAR)
    if not free.any():
        return table
    names = ", ".join(map(quoted, list(dict.fromkeys(said))[:_MOST_NAMED]))
    fields.reader.note(
        f"Rows taken as untaxed, since they are in {names}: {free.sum():,}. Any tax on "
        "withdrawals is left out."
    )
    return table.changed(tax=np.where(free, SHELTERED, table.tax))


def _by_section(lines: Ints, skipped: Sequence[Skipped]) -> Cells:
    """A file of several accounts names each on a line above its rows, or above their headings."""
    titles = {0: ""}  # by the first row that each holds for
    following = np.searchsorted(lines, [each.line for each in skipped]).tolist()
    for each, row in zip(skipped, following, strict=True):
        # A line of three cells among the rows is a share or a fund, whatever its name.
        alone = each.reason == ABOVE or (each.reason == NO_SECURITY and each.text.count(", ") < 2)
        if len(each.text) > _LONGEST_TITLE:
            continue
        if alone and (shelters(each.text) is not False or names_an_account(each.text)):
            if not (each.reason == ABOVE and shelters(titles[0])):  # its number may come after
                titles[row] = each.text
        elif each.reason == TOTAL and "account" in each.text.lower():
            titles[row] = ""
    codes = np.searchsorted(list(titles), np.arange(len(lines)), side="right") - 1
    return Cells("account", list(titles.values()), codes)
