"""Saved sessions: versioned JSON of named problems. docs/files.md describes the format."""

import codecs
import re
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import msgspec

from bondstudio.calculators.catalog import CALCULATORS
from bondstudio.calculators.framework.calculator import Calculator
from bondstudio.calculators.framework.form import Field, Rows
from bondstudio.calculators.framework.problem import Problem
from bondstudio.calculators.session import MOST_PROBLEMS, Session
from bondstudio.calculators.used_data import used_data, with_curves_kept
from bondstudio.core.errors import InputError
from bondstudio.core.inputs import Inputs
from bondstudio.core.market_data import NO_DATA, MarketData
from bondstudio.core.progress import counted
from bondstudio.core.tax.rates import NO_TAXES, TaxRates
from bondstudio.files.disk import read_limited, remove_unfinished, write_whole
from bondstudio.files.errors import FileError
from bondstudio.files.session import pieces
from bondstudio.files.session.version2 import completed

SUFFIX = ".bonds"
FORMAT = "bondstudio-session"
VERSION = 2
LIMIT_MB = 50
_RUN = 2000  # rows


class _Header(msgspec.Struct):
    format: str = ""
    version: int = 0


class _File(msgspec.Struct, kw_only=True, forbid_unknown_fields=True):
    """As it is read, each problem's inputs are still plain JSON."""

    format: str
    version: int
    tab: str = ""
    last_used: dict[str, int] = {}
    problems: tuple[Problem, ...]
    data: MarketData = NO_DATA
    taxes: TaxRates = NO_TAXES


def load(path: Path) -> Session:
    """The session in a file, or a FileError."""
    return load_with_digest(path)[0]


def load_with_digest(path: Path) -> tuple[Session, str]:
    """The session, and a digest of the bytes that it came from."""
    data = read_limited(path, LIMIT_MB)
    return decode(data, str(path)), _digest(data)


def _digest(data: bytes) -> str:
    return f"{len(data)}-{zlib.crc32(data):08x}"


def exists(path: Path) -> bool:
    """Whether the file is there and within reach."""
    try:
        return path.is_file()
    except OSError:
        return False


def has_changed(path: Path, digest: str) -> bool:
    """Whether a file exists and no longer has this digest."""
    try:
        return path.is_file() and _digest(read_limited(path, LIMIT_MB)) != digest
    except FileError:
        return True


def save(session: Session, path: Path, announce: Callable[[str], None] = lambda _: None) -> str:
    """Write the session and return its digest, which `announce` gets before the file changes.

    A FileError leaves any old file whole.
    """
    data = encode(session)
    if len(data) > LIMIT_MB * 1_000_000:
        raise FileError(f"{path} cannot be written: the session is over {LIMIT_MB} MB.")
    announce(digest := _digest(data))
    remove_unfinished([path])
    write_whole(path, data)
    return digest


def decode(data: bytes, name: str) -> Session:
    """The session in the bytes of the file called `name`."""
    try:
        wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        text = data.decode("utf-16" if wide else "utf-8-sig")
        if not text.strip():
            raise FileError(f"{name} is empty.")
        header = msgspec.json.decode(text, type=_Header) if text.lstrip()[0] == "{" else _Header()
        if header.format != FORMAT:
            raise FileError(f"{name} is not a Bond Studio session.")
        if header.version > VERSION:
            raise FileError(
                f"{name} was saved by a newer Bond Studio (format {header.version}; this one "
                f"reads up to {VERSION}), so update to open it."
            )
        if header.version < 1:
            raise FileError(f"{name} is damaged: it has no format version.")
        if header.version == 1:
            from bondstudio.files.session.migration import from_version_1

            stored = msgspec.convert(from_version_1(text), _File)
        else:
            stored = _stored(text)
    except UnicodeError as error:
        raise FileError(f"{name} is not a Bond Studio session: it is not UTF-8 text.") from error
    except RecursionError as error:
        raise FileError(f"{name} is damaged: it is nested too deeply.") from error
    except msgspec.DecodeError as error:
        raise FileError(f"{name} is damaged: {_by_line(_one_line(error), text)}.") from error
    return _session(stored, name)


def _stored(text: str) -> _File:
    if len(text) > pieces.SHORT:
        with suppress(msgspec.DecodeError):  # the whole text gives the fault's true place
            return msgspec.convert(pieces.decoded(text), _File)
    return msgspec.json.decode(text, type=_File)


def _session(stored: _File, name: str) -> Session:
    if len(stored.problems) > MOST_PROBLEMS:
        raise FileError(f"{name} has more than {MOST_PROBLEMS:,} problems.")
    problems = tuple(
        _typed(problem, name, number) for number, problem in enumerate(stored.problems, 1)
    )
    tabs = {problem.id: problem.tab for problem in problems}
    if len(tabs) < len(problems):
        raise FileError(f"{name} is damaged: two problems have the same id.")
    if stored.data != NO_DATA:
        from bondstudio.files.market_data.checks import damage

        if fault := damage(stored.data):
            raise FileError(f"{name} is damaged: in its data, {fault}.")
    first = problems[0].tab if problems else "bond"
    return Session(
        problems=tuple(problem.with_taxes(stored.taxes) for problem in problems),
        taxes=stored.taxes,
        tab=stored.tab if stored.tab in CALCULATORS else first,
        last_used={tab: id_ for tab, id_ in stored.last_used.items() if tabs.get(id_) == tab},
    ).with_data(stored.data)


def _typed(problem: Problem, name: str, number: int) -> Problem:
    """The problem with its inputs as its calculator takes them."""
    where = f"{name} is damaged: in problem {number},"
    for tab in (problem.tab, *problem.uses):
        if tab not in CALCULATORS:
            raise FileError(f"{where} there is no tab {tab[:40]!r}.")
    calculator = CALCULATORS[problem.tab]
    try:
        inputs = _converted(completed(problem.tab, problem.inputs), calculator)
    except msgspec.ValidationError as error:
        cause = _one_line(str(error).replace("`$", f"`{problem.tab}"))
        raise FileError(f"{where} {cause[0].lower()}{cause[1:]}.") from error
    try:
        named: dict[str, Field] = {}  # a later field of one name offers some of its choices
        for field in (field for section in calculator.form for field in section.fields):
            if named.setdefault(field.name, field) is field:
                _check_size(field, inputs, f"{name} is too large: in problem {number},")
                _check_stored(field, inputs, f"{where} {problem.tab}")
    except InputError as error:  # a market that is unknown leaves no conventions to look at
        raise FileError(f"{where} {error}") from error
    if problem.origin:
        from bondstudio.calculators.portfolio.inputs import HOLDINGS

        for column in HOLDINGS.columns:
            _check_stored(column, problem.origin, f"{where} origin")
    if history := getattr(inputs, "history", None):
        days = [row.day for row in history.days]
        if days != sorted(days):
            raise FileError(f"{where} the dates of {problem.tab}.history are out of order.")
    return problem.changed(inputs=inputs)


def _converted(plain: Any, calculator: Calculator) -> Inputs:
    """A long list goes a run of rows at a time, since no other thread moves while msgspec works."""
    name = calculator.lists
    convert: Callable[[Any], Inputs] = partial(msgspec.convert, type=calculator.inputs_type)
    rows = plain.get(name) if isinstance(plain, dict) else None
    if isinstance(rows, list) and len(rows) > _RUN:
        with suppress(msgspec.ValidationError):  # the whole list gives the fault's true place
            starts = counted("Reading", range(0, len(rows), _RUN))
            runs = [convert(plain | {name: rows[start : start + _RUN]}) for start in starts]
            whole = tuple(row for run in runs for row in getattr(run, name))
            return msgspec.structs.replace(runs[0], **{name: whole})
    return convert(plain)


def _one_line(error: Exception | str) -> str:
    words = " ".join(str(error).replace("`", "").replace("$.", "").split())[:200]
    return words.replace("RFC3339 encoded date", "date (write it as 2026-03-26)")


def _by_line(words: str, text: str) -> str:
    """With the line that an editor shows, in place of a count of bytes."""
    if not (place := re.search(r"byte (\d+)", words)):
        return words
    line = text.encode()[: int(place[1])].count(b"\n") + 1
    return words.replace(place[0], f"line {line}")


def _check_size(field: Field, inputs: Inputs, where: str) -> None:
    if isinstance(field, Rows) and (count := len(getattr(inputs, field.name))) > field.most:
        raise FileError(f"{where} {field.too_many(inputs, count)}")


def _check_stored(field: Field, inputs: Inputs, where: str) -> None:
    """Refuse what no field could show. A value that is merely out of range is left to the form."""
    value = getattr(inputs, field.name)
    if isinstance(field, Rows):
        for column in counted("Checking", field.columns):
            for row in {getattr(row, column.name): row for row in value}.values():
                _check_stored(column, row, f"{where}.{field.name}")
    elif isinstance(value, int) and abs(value) > 1e15:
        raise FileError(f"{where}.{field.name} is too large.")
    elif field.choices is not None and value not in field.choices:
        raise FileError(f"{where}.{field.name} cannot be {str(value)[:40]!r}.")


def _file(session: Session) -> _File:
    return _File(
        format=FORMAT,
        version=VERSION,
        tab=session.tab,
        last_used=session.last_used,
        problems=with_curves_kept(session).with_data(NO_DATA).with_taxes(NO_TAXES).problems,
        taxes=session.taxes,
        data=used_data(session),
    )


def encode(session: Session) -> bytes:
    """The file's bytes."""
    stored = _file(session)
    plain = msgspec.to_builtins(msgspec.structs.replace(stored, problems=()))
    return _laid_out(plain | {"problems": list(map(_plain, stored.problems))}, b"") + b"\n"


def _plain(problem: Problem) -> Any:
    """As JSON's types. A long list goes a run of rows at a time, as in `_converted`."""
    name = CALCULATORS[problem.tab].lists
    rows = getattr(problem.inputs, name, ())
    if len(rows) <= _RUN:
        return msgspec.to_builtins(problem)
    start = msgspec.structs.replace(problem.inputs, **{name: rows[:_RUN]})
    plain = msgspec.to_builtins(problem.changed(inputs=start))
    plain["inputs"][name] = [msgspec.to_builtins(row) for row in rows]
    return plain


def encode_quickly(session: Session) -> bytes:
    """The same content on one line, for a file that nobody reads."""
    return msgspec.json.encode(_file(session))


def _laid_out(value: Any, indent: bytes, key: str = "") -> bytes:
    """JSON with a line for each field and for each row of a table."""
    inner = indent + b"  "
    if isinstance(value, dict) and value:
        lines = [
            b'%s"%s": %s' % (inner, k.encode(), _laid_out(v, inner, k)) for k, v in _kept(value)
        ]
        return b"{\n%s\n%s}" % (b",\n".join(lines), indent)
    if isinstance(value, tuple | list) and value:
        rows = counted("Writing", value, 500)
        lines = [inner + (_laid_out(v, inner) if key == "problems" else _row(v)) for v in rows]
        return b"[\n%s\n%s]" % (b",\n".join(lines), indent)
    return msgspec.json.encode(value)


def _row(row: Any) -> bytes:
    return msgspec.json.format(msgspec.json.encode(_pruned(row)), indent=0)


def _pruned(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _pruned(inner) for name, inner in _kept(value)}
    return list(map(_pruned, value)) if isinstance(value, tuple | list) else value


def _kept(fields: dict[str, Any]) -> list[tuple[str, Any]]:
    return [
        (name, value)
        for name, value in fields.items()
        if name not in ("unread", "data", "taxes") or value
    ]
