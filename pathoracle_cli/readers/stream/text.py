"""A text file as rows of fields, with a look at its start before the dialect is known."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from pathoracle_cli.errors import InputError
from pathoracle_cli.kernels.text.tokenizer import Rows
from pathoracle_cli.readers.stream.decoding import Decoder
from pathoracle_cli.readers.stream.source import Source

NEVER = 1 << 62
# A quote that is still open after this many bytes is a stray one.
LONGEST_QUOTED = 1 << 20


@dataclass(frozen=True)
class Dialect:
    separator: str = " "
    """A space stands for any run of spaces and tabs."""
    quote: str = '"'
    comments: str = "#%"
    """The characters that open a comment at the start of a line."""
    notes_from: int = NEVER
    """From this column on, `#` opens a comment, and `{` a field that runs to the line's end."""
    keep_blank: bool = False


class Text:
    """With `lenient`, for a batch, bad lines are passed on and a pause ends an open quote."""

    def __init__(self, source: Source, encoding: str | None, lenient: bool = False) -> None:
        self.source, self.name, self.lenient = source, source.name, lenient
        self.decoder = Decoder(source, encoding, lenient)
        self.head = b""
        """What has been read ahead."""
        self.is_all_in_head = False
        self.on_piece: Callable[[], None] = lambda: None
        self._pieces = self.decoder.pieces()

    def read_ahead(self) -> bool:
        """Add a piece to `head`. Returns whether there was one."""
        piece = next(self._pieces, b"")
        self.head += piece
        self.is_all_in_head = not piece
        return bool(piece)

    def rows(self, dialect: Dialect, offset: int = 0, line: int = 1) -> Iterator[Rows]:
        """The rows from an offset in `head` on, which is at that line, piece by piece."""
        piece, after_return = self.head[offset:], self.head.endswith(b"\r")
        while True:
            rows = Rows(piece, dialect, line, final=False)
            unfinished = piece[rows.consumed :]
            line += rows.line_count
            yield rows
            self.on_piece()
            if unfinished and (
                len(unfinished) > LONGEST_QUOTED or (self.lenient and self.source.is_idle(0.1))
            ):
                rows, unfinished = Rows(unfinished, dialect, line), b""
                line += rows.line_count
                yield rows
            if not (following := next(self._pieces, b"")):
                break
            # A piece may end between the CR and the LF of one line end.
            split_end = after_return and not unfinished and following.startswith(b"\n")
            piece, after_return = unfinished + following[split_end:], following.endswith(b"\r")
        if unfinished:
            yield Rows(unfinished, dialect, line)

    def error(self, line: int | None, message: str) -> InputError:
        return InputError(f"{self.name}{f', line {line}' if line else ''}: {message}")
