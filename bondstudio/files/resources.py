"""The files that ship with the app."""

from pathlib import Path

from bondstudio.calculators.session import Session
from bondstudio.files import sessions

_PACKAGE = Path(__file__).resolve().parents[1]


def shipped(name: str) -> Path:
    """A folder that sits inside the installed package, or beside it in a checkout."""
    inside = _PACKAGE / name
    return inside if inside.is_dir() else _PACKAGE.parent / name


def examples() -> dict[str, Session]:
    """The example sessions, by file name without its suffix."""
    paths = sorted((shipped("resources") / "examples").glob(f"*{sessions.SUFFIX}"))
    return {path.stem: sessions.load(path) for path in paths}
