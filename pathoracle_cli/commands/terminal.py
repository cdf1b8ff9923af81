"""What all commands share: standard output, messages, progress bars and common options."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import TYPE_CHECKING, Any, NoReturn

import click

from pathoracle_cli.errors import file_error
from pathoracle_cli.kernels.base import exit_now
from pathoracle_cli.system.messages import printable

if TYPE_CHECKING:
    from pathoracle_cli.system.work import Progress

FOUND_SOMETHING_WRONG = 1
COULD_NOT_RUN = 2
CLOSED_PIPE = 141  # as a shell reports a program that SIGPIPE ended

# The flags that do not follow from Python's names, keyed by the name and whether it is turned off.
_ODD_FLAGS = {
    ("k", False): "-k",
    ("output", False): "-o",
    ("graph", False): "GRAPH",
    ("directed", True): "--undirected",
    ("header", True): "--no-header",
}
FILE = click.Path(allow_dash=True, readable=False)
quiet_option = click.option("-q", "--quiet", is_flag=True, help="Print no progress and no notices.")
threads_option = click.option(
    "--threads", type=int, metavar="N", help="How many threads to use.  [default: all cores]"
)


def as_flag(name: str, value: object) -> str:
    """Spell an option as the commands take it."""
    flag = _ODD_FLAGS.get((name, value is False), "--" + name.replace("_", "-"))
    return flag if value is None or isinstance(value, bool) else f"{flag} {value}"


@cache
def _is_terminal() -> bool:
    return os.isatty(1)


def _harmless(text: bytes) -> bytes:
    """Escape what a terminal would obey: control characters, and marks of text direction."""

    def escape(found: re.Match[bytes]) -> bytes:
        code = ord(found[0].decode())
        return b"\\x%02x" % code if code < 128 else b"\\u%04x" % code

    controls = rb"[\0-\x08\x0b-\x1f\x7f]|\xc2[\x80-\x9f]|\xe2\x80[\xaa-\xae]|\xe2\x81[\xa6-\xa9]"
    return re.sub(controls, escape, text.replace(b"\r\n", b"\n"))


def write(data: bytes | memoryview) -> None:
    """Write straight to standard output, with no buffer to flush or to copy into."""
    write_to(1, "to standard output", _harmless(bytes(data)) if _is_terminal() else data)


def write_to(descriptor: int, name: str, data: bytes | memoryview) -> None:
    view = memoryview(data)
    while view:
        try:
            view = view[os.write(descriptor, view) :]
        except BlockingIOError:
            import select

            select.select([], [descriptor], [])
        except BrokenPipeError:
            leave(CLOSED_PIPE)
        except OSError as error:
            raise file_error("write", name, error) from None


def print_lines(lines: list[str]) -> None:
    write("".join(f"{line}\n" for line in lines).encode(errors="backslashreplace"))


def say(message: str) -> None:
    try:
        click.echo(message, err=True)
    except BrokenPipeError:
        leave(CLOSED_PIPE)
    except OSError:
        pass


def notify(notice: str, quiet: bool) -> None:
    if not quiet:
        say(f"Notice: {printable(notice)}")


def complain(message: str) -> None:
    say(f"Error: {printable(message)}")


def leave(status: int) -> NoReturn:
    """Exit at once. Nothing is buffered, and tidying up a large index would only take time."""
    exit_now(status)


def aligned(rows: list[list[str]], text_columns: int = 1) -> list[str]:
    """Return the lines of a table, with its first columns flush left and the rest flush right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(
            cell.ljust(width) if i < text_columns else cell.rjust(width)
            for i, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    ]


@contextmanager
def progress_bars(quiet: bool) -> Iterator[Progress | None]:
    """Yield a callback that shows the current phase, or None if quiet or stderr is no terminal."""
    if quiet or not os.isatty(2):
        yield None
        return
    from tqdm import tqdm

    bar: Any = None

    def show(phase: str, done: int, total: int | None) -> None:
        nonlocal bar
        if bar is None or bar.desc != phase or done < bar.n:
            if bar is not None:
                bar.close()
            counter = "{desc}: {n:,} [{elapsed}]" if done else "{desc}..."
            layout = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}<{remaining}" if total else counter
            bar = tqdm(desc=phase, total=total, bar_format=layout, leave=False, file=sys.stderr)
        bar.total = total and max(total, done)
        bar.update(done - bar.n)

    try:
        yield show
    finally:
        if bar is not None:
            bar.close()
