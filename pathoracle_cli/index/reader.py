"""Maps an index file, and hands out its columns. Opening reads the directory and nothing else."""

from __future__ import annotations

import errno
import mmap
import os
import stat
import threading
import zlib
from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import accumulate

import msgpack
import zstandard

from pathoracle_cli.errors import DamagedIndexError, file_error, printable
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
from pathoracle_cli.kernels.base.columns import Column

_this_thread = threading.local()


class Damage:
    """Makes the error for a damaged file."""

    def __init__(self, path: str) -> None:
        self.name = printable(path)

    def __call__(self, cause: str) -> DamagedIndexError:
        return DamagedIndexError(
            f"{self.name} is damaged: {printable(cause)}. Build it again, or fetch another copy."
        )


class IndexFile(Mapping[str, Column]):
    """The file's columns by name. The mapping lasts as long as any of them is in use."""

    def __init__(self, path: str) -> None:
        self.damaged = Damage(path)
        view = memoryview(_map(path))
        self.size = len(view)
        self.version, end, directory = self._read_directory(view)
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
            section.name: _Blocks(section, view[start:], self.damaged).column()
            for section, start in zip(self.sections, starts, strict=False)
        }
        if len(self._columns) < len(self.sections):
            raise self.damaged("two sections have one name")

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

    def _read_directory(self, view: memoryview) -> tuple[int, int, memoryview]:
        if len(view) < HEADER_SIZE:
            raise self.damaged("it is cut short")
        _, version, start, size, checksum = HEADER.unpack_from(view)
        if not 1 <= version <= FORMAT_VERSION:
            raise DamagedIndexError(
                f"{self.damaged.name} has format version {version}, and this release reads up to "
                f"version {FORMAT_VERSION}. It is newer, or damaged: "
                "upgrade pathoracle, or build the index again."
            )
        if zlib.crc32(view[: HEADER.size]) != CHECKSUM.unpack_from(view, HEADER.size)[0]:
            raise self.damaged("its header fails its checksum")
        if len(view) != start + size:
            how = "is cut short" if len(view) < start + size else "goes on past its end"
            raise self.damaged(f"it {how}, with {len(view):,} bytes for {start + size:,}")
        if zlib.crc32(view[start:]) != checksum:
            raise self.damaged("its directory fails its checksum")
        return version, start, view[start:]


class _Blocks:
    """The stored blocks of one section."""

    def __init__(self, section: Section, view: memoryview, damaged: Damage) -> None:
        self.section, self.view, self.damaged = section, view, damaged

    def column(self) -> Column:
        in_place = None if self.section.compressed else self.view
        try:
            return Column(self.section, self.fetch, self.damaged, in_place)
        except MemoryError:
            raise self.damaged(f"the section {self.section.name} is impossibly long") from None

    @cached_property
    def starts(self) -> list[int]:
        starts = list(accumulate(memoryview(self.section.blocks).cast("I")[::2], initial=0))
        if starts[-1] != self.section.stored_bytes:
            raise self.damaged(f"the blocks of the section {self.section.name} do not fill it")
        return starts

    def fetch(self, block: int) -> bytes | memoryview:
        section = self.section
        stored = self.view[self.starts[block] : self.starts[block + 1]]
        where = f"block {block} of the section {section.name}"
        if zlib.crc32(stored) != BLOCK.unpack_from(section.blocks, block * BLOCK.size)[1]:
            raise self.damaged(f"{where} fails its checksum")
        if not section.compressed:
            return stored
        if not hasattr(_this_thread, "decompressor"):
            _this_thread.decompressor = zstandard.ZstdDecompressor()
        decompressor: zstandard.ZstdDecompressor = _this_thread.decompressor
        try:
            if 0 < zstandard.frame_content_size(stored) <= section.width << section.block_bits:
                return decompressor.decompress(stored)
        except zstandard.ZstdError:
            pass
        raise self.damaged(f"{where} cannot be inflated")


def is_index(path: str) -> bool:
    """Whether the path is a file that starts as an index does."""
    try:
        if os.path.isfile(path):
            with open(path, "rb") as file:
                return file.read(len(MAGIC)) == MAGIC
    except OSError:
        pass
    return False


def _map(path: str) -> mmap.mmap:
    try:
        if not stat.S_ISREG(os.stat(path).st_mode):
            raise OSError(errno.EINVAL, "an index must be a file, not a folder or a pipe")
        with open(path, "rb") as file:
            if (start := file.read(len(MAGIC))) == MAGIC:
                return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    except OSError as error:
        raise file_error("read", path, error) from None
    name = printable(path)
    if MAGIC.startswith(start):
        raise Damage(path)("it is cut short" if start else "it is empty")
    raise DamagedIndexError(
        f"{name} is not a pathoracle index. If it is a graph, build an index of it first: "
        f"pathoracle build {name} -o graph.oracle. If it is a compressed index, unpack it."
    )
