"""The `bondstudio` command. Each subcommand imports just what it needs."""

import argparse
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NoReturn

from bondstudio import __version__

SOME_FAILED, UNUSABLE = 1, 2

_COMMANDS_HELP = """\
commands:
  bondstudio export FILE.bonds --to DIR   write every figure and table as CSV

`bondstudio COMMAND --help` describes a command."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(UNUSABLE, f"{self.prog}: {message} (see {self.prog} --help)\n")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit code."""
    from bondstudio.files.errors import FileError

    words = list(sys.argv[1:] if arguments is None else arguments)
    commands: dict[str, Callable[[list[str]], int]] = {"export": _export}
    try:
        if words and words[0] in commands:
            return commands[words[0]](words[1:])
        return _window(words)
    except FileError as error:
        _say(str(error))
        return UNUSABLE
    except KeyboardInterrupt:
        return 130


def _say(message: str) -> None:
    print(message, file=sys.stderr)


def _window(words: list[str]) -> int:
    parser = _Parser(
        prog="bondstudio",
        description="Opens the Bond Studio window.",
        epilog=_COMMANDS_HELP,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("file", nargs="?", type=Path, help="a saved session (.bonds) to open")
    parser.add_argument("--version", action="version", version=f"Bond Studio {__version__}")
    options = parser.parse_args(words)

    from bondstudio.system_libraries import display_problem

    if problem := display_problem():
        _say(problem)
        return UNUSABLE

    from bondstudio.ui.app import run

    return run(options.file)


def _export(words: list[str]) -> int:
    parser = _Parser(
        prog="bondstudio export",
        description="Writes the figures and every table of each tab as CSV files.",
    )
    parser.add_argument("file", type=Path, help="a saved session (.bonds)")
    parser.add_argument("--to", type=Path, required=True, metavar="DIR", help="made if missing")
    options = parser.parse_args(words)

    from bondstudio.files import export, sessions

    problems = export.export_session(sessions.load(options.file), options.to)
    for problem in problems:
        _say(f"{options.file}: {problem}")
    return SOME_FAILED if problems else 0
