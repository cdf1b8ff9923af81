"""A text file as rows of fields, with a look at its start before the dialect is known."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from pathoracle_cli.errors import InputError
from pathoracle_cli.kernels.text import Rows, count_lines
from pathoracle_cli.readers.stream.decoding import Decoder
from pathoracle_cli.readers.stream.source import PIECE, Source

NO_COLUMN = 1 << 62
# A quote that is still open after this many bytes is a stray one.
LONGEST_QUOTED = 1 << 20
# The schema is found from this many lines, however a pipe delivers them, or from this many bytes.
HEAD_LINES = 2100
SAMPLE_BYTES = 1 << 20
# The sample runs on to the end of a line, but is cut off at this size.
LONGEST_SAMPLE = 4 << 20
LONGEST_HEAD = 16 << 20
# Of a flood of comments above the data, this many bytes are looked at.
KEPT_COMMENTS = 1 << 12
_LINE_END = re.compile(rb"\r\n?|\n")
_ONLY_COMMENTS = re.compile(rb"(?:\s++|[#%][^\r\n]*+)*+")
_DIMACS_COMMENTS = re.compile(rb"(?:\s++|[cC](?:[ \t][^\r\n]*+)?+(?=[\r\n]))*+")


@dataclass(frozen=True)
class Dialect:
    separator: str = " "
    """The character between fields. A space stands for any run of spaces and tabs."""
    quote: str = '"'
    comments: str = "#%"
    """The characters that open a comment at the start of a line."""
    notes_from: int = NO_COLUMN
    """The column from which `#` opens a comment, and `{` a field that runs to the line's end."""
    keep_blank: bool = False


class Text:
    """A file's text. If `lenient`, as in lists, bad lines pass and a pause ends an open quote."""

    def __init__(self, source: Source, encoding: str | None, lenient: bool = False) -> None:
        self.source, self.name, self.lenient = source, source.name, lenient
        self.decoder = Decoder(source, encoding, lenient)
        self.head = b""
        """The text that has been read ahead."""
        self.first_line = 1
        """The number of the first line of `head`."""
        self.is_all_in_head = False
        self._pieces = self.decoder.pieces()

    def read_ahead(self) -> bool:
        """Add a piece to `head`, and return whether there was one."""
        piece = next(self._pieces, b"")
        self.head += piece
        self.is_all_in_head = not piece
        return bool(piece)

    def read_head(self) -> None:
        """Read ahead far enough to find the format and the schema."""
        lines, only_comments, only_dimacs = 0, True, True
        while lines < HEAD_LINES and len(self.head) < (
            LONGEST_HEAD if only_dimacs else SAMPLE_BYTES
        ):
            start = len(self.head)
            if not self.read_ahead():
                break
            piece = self.head[start:]
            only_comments = only_comments and bool(_ONLY_COMMENTS.fullmatch(piece))
            only_dimacs = only_dimacs and bool(_DIMACS_COMMENTS.fullmatch(piece))
            if only_comments:
                self._drop_comments()
            elif not only_dimacs:
                lines += len(re.findall(rb"[\r\n](?![#%\r\n]|c )", piece[:SAMPLE_BYTES]))

    def _drop_comments(self) -> None:
        """Drop all but the first comments and the last line end, which may be half of a CRLF."""
        kept = self.head[: self._line_end_from(KEPT_COMMENTS)][: 2 * KEPT_COMMENTS].rstrip(b"\r\n")
        if len(self.head) > SAMPLE_BYTES // 2:
            kept += self.head[-1:]
            self.first_line += count_lines(self.head) - count_lines(kept)
            self.head = kept

    def _line_end_from(self, offset: int) -> int:
        found = _LINE_END.search(self.head, offset)
        return found.end() if found else len(self.head)

    @cached_property
    def sample(self) -> bytes:
        """The part of `head` that is short enough to split again and again."""
        sample = self.head[: min(self._line_end_from(SAMPLE_BYTES), LONGEST_SAMPLE)]
        return sample.decode(errors="ignore").encode()

    def pieces(self, offset: int = 0) -> Iterator[bytes]:
        """Yield the text from an offset in `head` on, in pieces that end at the end of a line."""
        while offset < len(self.head):
            yield self.head[offset : (offset := self._line_end_from(offset + PIECE))]
        yield from self._pieces

    def rows(self, dialect: Dialect, offset: int = 0, line: int | None = None) -> Iterator[Rows]:
        """Yield the rows piece by piece, from an offset in `head` whose line number is `line`."""
        pieces, line = self.pieces(offset), line or self.first_line
        piece = next(pieces, b"") if offset < len(self.head) else b""
        after_return = (piece or self.head).endswith(b"\r")
        while True:
            rows = Rows(piece, dialect, line, final=False)
            unfinished = piece[rows.consumed :]
            line += rows.line_count
            yield rows
            if unfinished and (
                len(unfinished) > LONGEST_QUOTED or (self.lenient and self.source.is_idle(0.1))
            ):
                rows, unfinished = Rows(unfinished, dialect, line), b""
                line += rows.line_count
                yield rows
            if not (following := next(pieces, b"")):
                break
            # A piece may end between the CR and the LF of one line end.
            split_end = after_return and not unfinished and following.startswith(b"\n")
            piece, after_return = unfinished + following[split_end:], following.endswith(b"\r")
        if unfinished:
            yield Rows(unfinished, dialect, line)

    def error(self, line: int | None, message: str) -> InputError:
        return InputError(f"{self.name}{f', line {line}' if line else ''}: {message}")
