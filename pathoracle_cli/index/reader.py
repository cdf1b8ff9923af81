"""Opening an index file and handing out its columns. Only the directory is read at first."""

from __future__ import annotations

import errno
import mmap
import os
import stat
import threading
import weakref
import zlib
from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import accumulate
from typing import TypeGuard

import msgpack
import zstandard

from pathoracle_cli.errors import DamagedIndexError, TooLargeError, file_error
from pathoracle_cli.index.records import restore
from pathoracle_cli.index.structure import (
    BLOCK,
    CHECKSUM,
    FORMAT_VERSION,
    HEADER,
    HEADER_SIZE,
    MAGIC,
    PADDING,
    Section,
)
from pathoracle_cli.kernels.base import Column
from pathoracle_cli.model.facts import Facts
from pathoracle_cli.model.options import FilePath
from pathoracle_cli.system.messages import printable, size_text

_this_thread = threading.local()
_USUAL_REMEDY = "Build it again, or fetch another copy."


class Damage:
    def __init__(self, path: str) -> None:
        self.name = printable(path)

    def __call__(self, cause: str) -> DamagedIndexError:
        return DamagedIndexError(f"{self.name} is damaged: {printable(cause)}. {_USUAL_REMEDY}")

    @staticmethod
    def with_remedy(error: DamagedIndexError, remedy: str) -> DamagedIndexError:
        """Return the error with another remedy, for a caller that knows better what to do."""
        return DamagedIndexError(str(error).removesuffix(_USUAL_REMEDY) + remedy)


class _OpenFile:
    """An open file. Compressed blocks are read, not mapped, so truncation causes no bus error."""

    def __init__(self, path: str) -> None:
        self.path, self.damaged = path, Damage(path)
        try:
            if not stat.S_ISREG(os.stat(path).st_mode):
                raise OSError(errno.EINVAL, "an index must be a file, not a folder or a pipe")
            self._descriptor = os.open(path, os.O_RDONLY)
        except OSError as error:
            raise file_error("read", path, error) from None
        weakref.finalize(self, os.close, self._descriptor)
        self.size, self._changed = self._status()
        self.header = self.read(0, HEADER_SIZE)

    def read(self, start: int, size: int) -> bytes:
        try:
            return os.pread(self._descriptor, size, start)
        except OSError as error:
            raise file_error("read", self.path, error) from None

    @cached_property
    def mapped(self) -> memoryview:
        try:
            return memoryview(mmap.mmap(self._descriptor, self.size, access=mmap.ACCESS_READ))
        except OSError as error:
            raise file_error("read", self.path, error) from None

    def require_unchanged(self) -> None:
        size, changed = self._status()
        if (size, changed) != (self.size, self._changed):
            if size != self.size or self.read(0, HEADER_SIZE) != self.header:
                raise DamagedIndexError(
                    f"{self.damaged.name} was overwritten or cut short while it was open. Open it "
                    "again. Replace an index by renaming, as build does, not by writing over it."
                )
            self._changed = changed

    def _status(self) -> tuple[int, int]:
        status = os.fstat(self._descriptor)
        return status.st_size, status.st_ctime_ns


class IndexFile(Mapping[str, Column]):
    """An index file's columns by name. The file stays open as long as any of them is in use."""

    def __init__(self, path: str) -> None:
        self._file = file = _OpenFile(path)
        self.damaged, self.size = file.damaged, file.size
        self.version, end, directory = self._read_directory()
        self.identity = zlib.crc32(file.header[: HEADER.size])
        """A checksum that depends on every byte of the file."""
        try:
            contents = msgpack.unpackb(directory)
            self.facts: object = contents["facts"]
            self.sections = restore(list[Section], contents["sections"])
        except (ValueError, TypeError, KeyError, msgpack.UnpackException) as error:
            raise self.damaged(f"its directory cannot be read ({error})") from None
        starts = list(accumulate((s.stored_bytes for s in self.sections), initial=HEADER_SIZE))
        if starts[-1] != end or len(directory) < PADDING:
            raise self.damaged("its sections do not fill it")
        self._columns = {
            section.name: _Blocks(section, file, start).column()
            for section, start in zip(self.sections, starts, strict=False)
        }
        if len(self._columns) < len(self.sections):
            raise self.damaged("two sections have one name")
        self._is_mapped = not all(section.compressed for section in self.sections)

    @property
    def compression(self) -> str:
        return "zstd" if any(section.compressed for section in self.sections) else "none"

    def read_facts(self) -> Facts:
        try:
            return restore(Facts, self.facts)
        except ValueError as error:
            raise self.damaged(f"its directory cannot be read ({error})") from None

    def require_unchanged(self) -> None:
        """Raise if a mapped file has changed. Inflated blocks stay as they were, and are safe."""
        if self._is_mapped:
            self._file.require_unchanged()

    def __getitem__(self, name: str) -> Column:
        if name not in self._columns:
            raise self.damaged(f"it lacks the section {name}")
        return self._columns[name]

    def __contains__(self, name: object) -> bool:
        return name in self._columns

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def _read_directory(self) -> tuple[int, int, bytes]:
        header, name = self._file.header, self.damaged.name
        if not MAGIC.startswith(header[: len(MAGIC)]):
            raise DamagedIndexError(
                f"{name} is not a pathoracle index. If it is a graph, build an index of it first: "
                f"pathoracle build {name} -o graph.oracle. If it is a compressed index, unpack it."
            )
        if len(header) < HEADER_SIZE:
            raise self.damaged("it is cut short" if header else "it is empty")
        _, version, start, size, checksum = HEADER.unpack_from(header)
        if not 1 <= version <= FORMAT_VERSION:
            raise DamagedIndexError(
                f"{self.damaged.name} has format version {version}, and this release reads up to "
                f"version {FORMAT_VERSION}. It is newer, or damaged: "
                "upgrade pathoracle, or build the index again."
            )
        if zlib.crc32(header[: HEADER.size]) != CHECKSUM.unpack_from(header, HEADER.size)[0]:
            raise self.damaged("its header fails its checksum")
        if self.size != start + size:
            how = "is cut short" if self.size < start + size else "goes on past its end"
            raise self.damaged(f"it {how}, with {self.size:,} bytes for {start + size:,}")
        if zlib.crc32(directory := self._file.read(start, size)) != checksum:
            raise self.damaged("its directory fails its checksum")
        return version, start, directory


class _Blocks:
    """The stored blocks of one section."""

    def __init__(self, section: Section, file: _OpenFile, start: int) -> None:
        self.section, self.file, self.start, self.damaged = section, file, start, file.damaged

    def column(self) -> Column:
        in_place = None if self.section.compressed else self.file.mapped[self.start :]
        try:
            return Column(self.section, self.fetch, self.damaged, in_place)
        except MemoryError:
            raise self._no_room() from None

    def _no_room(self) -> TooLargeError:
        size = size_text(self.section.length * self.section.width)
        return TooLargeError(
            f"there is not enough memory to inflate {self.damaged.name}, whose section "
            f"{printable(self.section.name)} takes {size}. Free some, or raise the limit on it."
        )

    @cached_property
    def starts(self) -> list[int]:
        starts = list(accumulate(memoryview(self.section.blocks).cast("I")[::2], initial=0))
        if starts[-1] != self.section.stored_bytes:
            raise self.damaged(f"the blocks of the section {self.section.name} do not fill it")
        return starts

    def fetch(self, block: int) -> bytes:
        section = self.section
        start, stop = self.starts[block : block + 2]
        stored = self.file.read(self.start + start, stop - start)
        where = f"block {block} of the section {section.name}"
        if zlib.crc32(stored) != BLOCK.unpack_from(section.blocks, block * BLOCK.size)[1]:
            self.file.require_unchanged()
            raise self.damaged(f"{where} fails its checksum")
        if not section.compressed:
            return stored
        if not hasattr(_this_thread, "decompressor"):
            _this_thread.decompressor = zstandard.ZstdDecompressor()
        decompressor: zstandard.ZstdDecompressor = _this_thread.decompressor
        try:
            if 0 < zstandard.frame_content_size(stored) <= section.width << section.block_bits:
                return decompressor.decompress(stored)
        except MemoryError:
            raise self._no_room() from None
        except zstandard.ZstdError as error:
            if "llocation" in str(error):
                raise self._no_room() from None
        raise self.damaged(f"{where} cannot be inflated")


def is_index(path: object) -> TypeGuard[FilePath]:
    """Tell whether this is the path of a file that starts as an index does."""
    try:
        if isinstance(path, str | os.PathLike) and os.path.isfile(path):
            with open(path, "rb") as file:
                return file.read(len(MAGIC)) == MAGIC
    except OSError:
        pass
    return False
