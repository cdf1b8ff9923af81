"""Turns bytes in any encoding into UTF-8, in pieces that end at the end of a line."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator

from pathoracle_cli.errors import InputError, TooLargeError
from pathoracle_cli.kernels.text import count_lines
from pathoracle_cli.readers.stream.foreign import refuse_foreign_bytes
from pathoracle_cli.readers.stream.source import Source
from pathoracle_cli.system.limits import LONGEST_LINE
from pathoracle_cli.system.messages import option

LEGACY = "cp1252"
_BOM = codecs.BOM_UTF8
# UTF-32 comes first, since its mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (_BOM, "utf-8"),
)
_LOOKED_AT = 4096
_END_OF_FILE = b"\x1a"  # as DOS programs wrote it


class Decoder:
    """Decodes a file. Without an `encoding` or a byte-order mark, it tries UTF-8, then cp1252.

    A `lenient` decoder chooses line by line, between UTF-8 and its `fallback`, and lets no line
    stop the others.
    """

    def __init__(self, source: Source, encoding: str | None, lenient: bool) -> None:
        self.source, self.encoding, self.lenient = source, encoding, lenient
        self.fallback, self.guessed = LEGACY, False
        self.has_fallen_back = False
        self._line = 1

    def pieces(self) -> Iterator[bytes]:
        after_return = False
        for piece in self._whole_lines(self._transcoded()):
            zero = piece.find(b"\0")
            if zero >= 0 and not (self.lenient and self._line + count_lines(piece[:zero]) > 1):
                raise self._error(
                    piece[:zero],
                    "there is a zero byte, so this is binary data, not text. If it is UTF-16, "
                    f"pass {option('encoding', 'utf-16-le')} or utf-16-be.",
                )
            if not piece.isascii():
                piece = self._as_utf8(piece).removeprefix(_BOM)
                # Files that were joined have a mark at the start of each.
                piece = piece.replace(b"\n" + _BOM, b"\n")
            # A piece may end between the CR and the LF of one line end.
            self._line += count_lines(piece) - (after_return and piece.startswith(b"\n"))
            after_return = piece.endswith(b"\r")
            yield piece

    def _transcoded(self) -> Iterator[bytes]:
        """Yield the file's bytes, converted to UTF-8 if their encoding is known."""
        data = self.source.read()
        while _hides_its_encoding(data) and (more := self.source.read()):
            data += more
        refuse_foreign_bytes(self.source.name, data)
        name = codecs.lookup(self.encoding).name if self.encoding else None
        if name in (None, "utf-8-sig"):
            name = self.encoding = _marked(data) or ("utf-8" if name else _unmarked_utf16(data))
        elif name in ("utf-16", "utf-32") and not _marked(data):
            name += "-be" if data[0:1] == b"\0" else "-le"
        if name in (None, "utf-8"):
            self.encoding = name
            while data:
                yield data
                data = self.source.read()
            return
        assert name
        decoder = codecs.getincrementaldecoder(name)("replace" if self.lenient else "strict")
        while True:
            try:
                yield decoder.decode(data, final=not data).encode()
            except UnicodeError as error:
                good = data[: getattr(error, "start", 0)].decode(name, "ignore")
                raise self._not_in(name, good.encode(errors="replace")) from None
            if not data:
                return
            data = self.source.read()

    def _whole_lines(self, stream: Iterator[bytes]) -> Iterator[bytes]:
        partial = bytearray()
        for data in stream:
            end = max(data.rfind(b"\n"), data.rfind(b"\r")) + 1
            if end:
                yield bytes(partial) + data[:end]
                partial.clear()
            partial += data[end:]
            if len(partial) > LONGEST_LINE:
                raise TooLargeError(
                    f"{self.source.name}, line {self._line}: the line is longer than the limit "
                    f"of {LONGEST_LINE >> 20} MiB. Check that this is a text file of edges."
                )
        if last := bytes(partial).removesuffix(_END_OF_FILE):
            yield last + b"\n"

    def _as_utf8(self, piece: bytes) -> bytes:
        if not self.guessed:
            try:
                piece.decode()
            except UnicodeDecodeError as error:
                if self.lenient:
                    self.has_fallen_back = True
                    lines = piece.splitlines(keepends=True)
                    return b"".join(_line_as_utf8(line, self.fallback) for line in lines)
                if self.encoding or not piece[: error.start].isascii():
                    raise self._not_in("utf-8", piece[: error.start]) from None
                self.encoding, self.guessed = LEGACY, True
            else:
                self.encoding = self.encoding or "utf-8"
                return piece
        # The same label in two encodings would become two vertices.
        if re.search(rb"[\xc2-\xf4][\x80-\xbf]", piece):
            lines = piece.splitlines(keepends=True)
            for i, line in enumerate(lines):
                if not line.isascii() and _line_as_utf8(line, LEGACY) == line:
                    raise self._not_in("in the encoding of the lines above", b"".join(lines[:i]))
        try:
            return piece.decode(LEGACY).encode()
        except UnicodeDecodeError as error:
            raise self._not_in(f"utf-8 or {LEGACY}", piece[: error.start]) from None

    def _not_in(self, encoding: str, before: bytes) -> InputError:
        return self._error(
            before,
            f"the text is not {encoding}. Name the file's encoding with {option('encoding')}, or "
            "save all of it as UTF-8.",
        )

    def _error(self, before: bytes, message: str) -> InputError:
        return InputError(f"{self.source.name}, line {self._line + count_lines(before)}: {message}")


def _hides_its_encoding(start: bytes) -> bool:
    """Return whether a pipe has given only part of a mark, or of a first line with zeros in it."""
    if b"\0" in start and not _marked(start):
        return len(start) < _LOOKED_AT and not re.search(rb"[\r\n]\0|^\0.*\0[\r\n]", start)
    return 0 < len(start) < 4 and start[0] in b"\xef\xfe\xff"


def _marked(start: bytes) -> str | None:
    return next((name for mark, name in _MARKS if start.startswith(mark)), None)


def _unmarked_utf16(start: bytes) -> str | None:
    # In UTF-16 a line end has a zero beside it, and zeros are in every other byte only.
    start = start[:_LOOKED_AT]
    even, odd, ends = start[0::2].count(0), start[1::2].count(0), len(re.findall(rb"[\r\n]", start))
    if odd > 10 * even and 2 * len(re.findall(rb"[\r\n]\0", start)) > ends:
        return "utf-16-le"
    if even > 10 * odd and 2 * len(re.findall(rb"\0[\r\n]", start)) > ends:
        return "utf-16-be"
    return None


def _line_as_utf8(line: bytes, fallback: str) -> bytes:
    try:
        return line.decode().encode()
    except UnicodeDecodeError:
        return line.decode(fallback, "replace").encode(errors="replace")
