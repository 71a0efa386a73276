"""Reading a file up to a limit, and writing one so that a failure leaves the old one whole."""

import errno
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from bondstudio.files.errors import FileError, cannot

MEGABYTE = 1_000_000


def read_limited(path: Path, megabytes: int) -> bytes:
    """The file's bytes; a larger file is refused without being read."""
    limit = megabytes * MEGABYTE
    try:
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            # A pipe has no size, so the limit also bounds the read.
            data = b"" if size > limit else file.read(size + 1 if size else limit + 1)
    except OSError as error:
        raise cannot("read", path, error) from error
    if max(size, len(data)) > limit:
        raise FileError(f"{path} is too large: the limit is {megabytes} MB.")
    return data


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A new file that takes the place of `path` only once all of it is on the disk."""
    target = Path(os.path.realpath(path))  # through a link, so that the link stays one
    draft = target.with_name(f".{target.name[:80]}.{os.urandom(4).hex()}.tmp")
    try:
        if path.exists() and not path.is_file():  # a device or a pipe cannot be replaced
            with path.open("wb") as stream:
                yield stream
            return
        if target.exists() and not os.access(target, os.W_OK):
            raise OSError(errno.EACCES, os.strerror(errno.EACCES))
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):  # there is no old file, or its disk has no permissions
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise cannot("written", path, error) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def write_whole(path: Path, data: bytes) -> None:
    """Write `data` to `path`, all of it or none."""
    with replacing(path) as file:
        file.write(data)
