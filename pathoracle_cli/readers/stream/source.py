"""The bytes of a file or a pipe, inflated if they are compressed, and out of any archive."""

from __future__ import annotations

import io
import os
import re
import select
import zlib
from collections import deque
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, Protocol

from pathoracle_cli.errors import InputError, file_error
from pathoracle_cli.model.options import FilePath
from pathoracle_cli.system.messages import printable
from pathoracle_cli.system.work import Work

# A piece is small enough that it and its fields stay in the processor's cache.
PIECE = 1 << 18
LONGEST_MAGIC = 10
TAR_HEADER = 512
# A format is recognised from this many bytes.
LOOKED_AT = 1 << 16
MOST_LAYERS = 3
PIECES_AHEAD = 4

Read = Callable[[], bytes]


class _Inflater(Protocol):
    @property
    def eof(self) -> bool: ...
    @property
    def unused_data(self) -> bytes: ...
    @property
    def needs_input(self) -> bool: ...
    def decompress(self, data: Any, max_length: int) -> bytes: ...


class _Gzip:
    def __init__(self) -> None:
        self._stream = zlib.decompressobj(wbits=31)
        self.eof, self.unused_data, self.needs_input = False, b"", True

    def decompress(self, data: bytes, max_length: int) -> bytes:
        piece = self._stream.decompress(self._stream.unconsumed_tail + data, max_length)
        self.eof, self.unused_data = self._stream.eof, self._stream.unused_data
        self.needs_input = len(piece) < max_length
        return piece


class _Zstd:
    # The library has no cap on output, so it is fed by spoonfuls: this much can become 16 MB.
    SPOON = 512

    def __init__(self) -> None:
        import zstandard

        self._stream = zstandard.ZstdDecompressor(max_window_size=1 << 31).decompressobj()
        self._input = io.BytesIO()
        self.eof, self.unused_data, self.needs_input = False, b"", True

    def decompress(self, data: bytes, max_length: int) -> bytes:
        if data:
            self._input = io.BytesIO(data)
        piece = bytearray()
        while len(piece) < max_length and not self._stream.eof:
            if not (spoonful := self._input.read(self.SPOON)):
                break
            piece += self._stream.decompress(spoonful)
        self.eof, self.needs_input = self._stream.eof, len(piece) < max_length
        if self.eof:
            self.unused_data = self._stream.unused_data + self._input.read()
        return bytes(piece)


def _bzip2() -> _Inflater:
    import bz2

    return bz2.BZ2Decompressor()


def _xz() -> _Inflater:
    import lzma

    return lzma.LZMADecompressor()


_COMPRESSIONS: dict[str, tuple[bytes, Callable[[], _Inflater]]] = {
    "gzip": (rb"\x1f\x8b", _Gzip),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P\x90)", _bzip2),
    "xz": (rb"\xfd7zXZ\x00", _xz),
    "zstd": (rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18", _Zstd),
}
_ARCHIVE = rb"PK\x03\x04|.{257}ustar(\x0000|  \x00)"


class Source:
    """A file, or standard input for `-`. `on_idle` is called before a read that would wait."""

    def __init__(self, path: FilePath, on_idle: Callable[[], None] | None = None) -> None:
        self.path, self._on_idle = os.fspath(path), on_idle
        self.name = "standard input" if self.path == "-" else printable(self.path)
        try:
            self._file = io.FileIO(0, closefd=False) if self.path == "-" else io.FileIO(self.path)
        except OSError as error:
            raise file_error("read", self.name, error) from None
        self.size = os.fstat(self._file.fileno()).st_size or None
        self.position = 0
        self.piece_bytes = PIECE
        """The most bytes that are read from the file at a time."""
        self.on_piece: Callable[[], None] = lambda: None
        self.compression: list[str] = []
        self.member = self.path
        """The file's name inside its archive, or its path if there is no archive."""
        self._read: Read | None = None
        self._peeked: list[bytes] = []
        self._stop_inflating: Callable[[], None] = lambda: None

    def __enter__(self) -> Source:
        return self

    def __exit__(self, *_: object) -> None:
        self._stop_inflating()
        self._file.close()

    def read(self) -> bytes:
        """Return the bytes that have arrived, up to about `piece_bytes`, or none at the end."""
        if self._read is None:
            self._read = self._unwrap(self._read_file)
        return self._peeked.pop(0) if self._peeked else self._read()

    def peek(self, size: int) -> bytes:
        """Return at least `size` bytes, if there are so many, and leave them to be read."""
        start = piece = self.read()
        while piece and len(start) < size:
            start += (piece := self.read())
        self._peeked[:0] = [start] if piece else [start, b""]
        return start

    def report_to(self, work: Work) -> None:
        """Start to report how much of the file has been read."""
        self.on_piece = lambda: work.report("Reading", self.position, self.size)
        self.on_piece()

    def continue_with(self, pieces: Iterator[bytes]) -> None:
        """Make `read` return these pieces, which a library has made of the file."""
        self._read, self._peeked = partial(next, pieces, b""), []

    def inflate_ahead(self, work: Work) -> None:
        """Start a second thread that inflates the next pieces of a compressed file.

        A pipe gets no such thread, since it could keep it waiting when the work is over.
        """
        if not (self.compression and self.size and self._read and work.threads > 1):
            return
        from concurrent.futures import ThreadPoolExecutor

        # Progress is still reported by the thread that reads.
        inflate, report, self.on_piece = self._read, self.on_piece, lambda: None
        helper = ThreadPoolExecutor(1)
        coming = deque(helper.submit(inflate) for _ in range(PIECES_AHEAD))

        def read() -> bytes:
            coming.append(helper.submit(inflate))
            piece = coming.popleft().result()
            report()
            return piece

        self._read, self._stop_inflating = read, partial(helper.shutdown, cancel_futures=True)

    def is_idle(self, wait: float = 0) -> bool:
        poll = select.poll()
        poll.register(self._file, select.POLLIN)
        return not poll.poll(1000 * wait)

    def _read_file(self) -> bytes:
        if self._on_idle and self.is_idle():
            self._on_idle()
        try:
            while (piece := self._file.read(self.piece_bytes)) is None:
                self.is_idle(wait=60)
        except OSError as error:
            raise file_error("read", self.name, error) from None
        self.position += len(piece)
        self.on_piece()
        return piece

    def _unwrap(self, read: Read) -> Read:
        start = piece = read()
        # A short first line must be answered without waiting for a second.
        while piece and _may_hide_a_magic_number(start):
            start += (piece := read())
        unread = [start] if piece else [b"", start]

        def read_again() -> bytes:
            return unread.pop() if unread else read()

        for name, (magic, new_inflater) in _COMPRESSIONS.items():
            if re.match(magic, start) and len(self.compression) < MOST_LAYERS:
                self.compression.append(name)
                pieces = self._inflate(name, new_inflater, read_again)
                return self._unwrap(partial(next, pieces, b""))
        if re.match(_ARCHIVE, start, re.DOTALL) and len(self.compression) < MOST_LAYERS:
            from pathoracle_cli.readers.stream.archives import open_archive

            kind, member, pieces = open_archive(self.name, start, read_again)
            if member is None:
                return partial(next, pieces, b"")
            self.member, self.compression = member, [*self.compression, kind]
            if kind == "zip" and member.lower().endswith(".shp"):
                return partial(next, pieces, b"")
            return self._unwrap(partial(next, pieces, b""))
        return read_again

    def _inflate(
        self, name: str, new_inflater: Callable[[], _Inflater], read: Read
    ) -> Iterator[bytes]:
        """Yield the contents of one compressed stream after another."""
        data = read()
        while data:
            inflater = new_inflater()
            while not inflater.eof:
                if inflater.needs_input and not (data := data or read()):
                    raise InputError(
                        f"{self.name}: the {name} data is cut short. Fetch the file again."
                    )
                try:
                    piece, data = inflater.decompress(data, PIECE), b""
                except MemoryError:
                    raise
                except Exception as error:  # each library has its own class
                    raise InputError(
                        f"{self.name}: the {name} data is damaged ({error}). Fetch the file again."
                    ) from None
                if piece:
                    yield piece
            # Zeros may pad a stream.
            data = inflater.unused_data.lstrip(b"\0")
            while not data and (piece := read()):
                data = piece.lstrip(b"\0")


def _may_hide_a_magic_number(start: bytes) -> bool:
    if re.match(rb"[^\0\r\n]+\0{4}", start):  # the name in a tar header
        return len(start) < TAR_HEADER
    return len(start) < LONGEST_MAGIC and not re.search(rb"[\r\n]", start)
