"""Array types, and records whose fields are columns with one entry for each bond."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bondstudio.core.errors import InputError

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Objects = NDArray[np.object_]
Index = slice | Ints | Bools

# Rows to work on at once: the temporaries of a block this size stay in the processor's cache.
BLOCK = 8192


def floats(values: ArrayLike) -> Floats:
    """`values` as an array of floats with at least one dimension."""
    return np.atleast_1d(np.asarray(values, dtype=np.float64))


def ints(values: ArrayLike) -> Ints:
    """`values` as an array of integers with at least one dimension."""
    return np.atleast_1d(np.asarray(values, dtype=np.int64))


def objects(values: Sequence[Any]) -> Objects:
    """`values` as a column, each one kept whole."""
    return np.fromiter(values, dtype=object, count=len(values))


def tidy(value: float) -> float:
    """A computed value without the noise in its last digits."""
    return float(f"{value:.14g}")


def _repeated(value: NDArray[Any], size: int) -> NDArray[Any]:
    # A view saves memory, but takes longer to make than a short copy.
    return value.repeat(size) if size <= 256 else np.broadcast_to(value, size)


class Columns:
    """Base of the dataclasses whose fields are all arrays of one length.

    They take `eq=False`: arrays have no one answer to ==, and making that method slows start-up.
    """

    @classmethod
    def broadcast(cls, **columns: Any) -> Self:
        """Build from arrays and scalars; a scalar holds for every row."""
        arrays = {name: np.atleast_1d(value) for name, value in columns.items()}
        size = next((len(array) for array in arrays.values() if len(array) != 1), 1)
        for name, array in arrays.items():
            if len(array) not in (1, size):
                raise InputError(name, f"There are {len(array)} values of {name}, not {size}.")
        return cls(
            **{
                name: array if len(array) == size else _repeated(array, size)
                for name, array in arrays.items()
            }
        )

    @classmethod
    def join(cls, parts: Sequence[Self]) -> Self:
        """The rows of `parts`, one after another."""
        if len(parts) == 1:
            return parts[0]
        return cls(
            **{name: np.concatenate([vars(p)[name] for p in parts]) for name in vars(parts[0])}
        )

    def __len__(self) -> int:
        return len(next(iter(vars(self).values())))

    def take(self, index: Index) -> Self:
        """The rows at `index`."""
        if isinstance(index, np.ndarray) and index.dtype == bool:
            index = np.flatnonzero(index)  # once, and not for each column
        return type(self)(**{name: column[index] for name, column in vars(self).items()})

    def changed(self, **columns: Any) -> Self:
        """A copy with some columns replaced. A single row is repeated to match them."""
        return self.broadcast(**{**vars(self), **columns})


C = TypeVar("C", bound=Columns)


def in_blocks(size: int, compute: Callable[[slice], C]) -> C:
    """Run `compute` over `size` rows, a block at a time, and join the results."""
    parts = [compute(slice(start, start + BLOCK)) for start in range(0, max(size, 1), BLOCK)]
    return parts[0].join(parts)


def groups(codes: Ints) -> Iterator[tuple[int, Index]]:
    """Each code that occurs, with the rows that have it. One code alone costs no copying."""
    if not len(codes):
        return
    if len(codes) == 1 or (codes == codes[0]).all():
        yield int(codes[0]), slice(None)
        return
    for code in np.flatnonzero(np.bincount(codes)):
        yield int(code), np.flatnonzero(codes == code)


def ragged(counts: Ints) -> tuple[Ints, Ints]:
    """For lists of these lengths laid end to end: each item's list, and its place in it."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]
