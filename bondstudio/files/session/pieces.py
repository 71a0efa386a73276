"""Decoding long JSON a piece at a time, since no other thread moves while msgspec works."""

from typing import Any

import msgspec

from bondstudio.core.progress import counted

SHORT = 200_000  # bytes
_LEVELS = 5  # from a session down to the rows of a list; each costs one more pass over the text
_OBJECT = msgspec.json.Decoder(dict[str, msgspec.Raw])
_ARRAY = msgspec.json.Decoder(list[msgspec.Raw])


def decoded(text: str) -> Any:
    """As JSON's types. The place in a DecodeError is within a piece, and no use to a reader."""
    return _decoded(msgspec.Raw(text.lstrip(" \t\r\n")), _LEVELS)


def _decoded(raw: msgspec.Raw, levels: int) -> Any:
    opening = memoryview(raw)[0] if levels and len(raw) > SHORT else None
    if opening == ord("{"):
        return {name: _decoded(value, levels - 1) for name, value in _OBJECT.decode(raw).items()}
    if opening == ord("["):
        return [_decoded(item, levels - 1) for item in counted("Opening", _ARRAY.decode(raw), 2000)]
    return msgspec.json.decode(raw)
