"""Packing columns into blocks, each column in the narrowest type and with the filters that pay."""

from __future__ import annotations

import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import zstandard
from numpy.typing import NDArray

from pathoracle_cli.errors import broken_invariant
from pathoracle_cli.index.structure import BLOCK, LANES, PADDING, Section
from pathoracle_cli.kernels.base import Column, Filter, encode_block
from pathoracle_cli.model.arrays import is_whole
from pathoracle_cli.system.work import Work, slices

# A block has 2^14 rows of up to four values. Larger ones compress better, but one query costs more.
BLOCK_BITS = 14
BLOCKS_PER_TASK = 16
# A greater effort of compression is used only if it saves this share over the next lesser one.
WORTH_IT = 0.01
# Whole numbers from here on are stored as doubles.
WIDEST_INTEGER = 2**48

Effort = zstandard.ZstdCompressionParameters
# Most filtered columns are noise of small numbers. A search for repeats only harms their entropy
# coding, so the least effort hardly searches. The greatest takes four times as long.
_FEW_REPEATS = Effort(strategy=zstandard.STRATEGY_FAST, hash_log=6, min_match=7)
_SOME_REPEATS = Effort.from_level(1, source_size=1 << 17)
_ALL_REPEATS = Effort(
    strategy=zstandard.STRATEGY_LAZY2, hash_log=15, chain_log=15, search_log=4, min_match=4
)
QUICK = _FEW_REPEATS, _SOME_REPEATS
THOROUGH = *QUICK, _ALL_REPEATS

_FILTERS = (
    0,
    Filter.PLANES,
    Filter.PLANES | Filter.DELTA,
    Filter.PLANES | Filter.RELATIVE,
    Filter.PLANES | Filter.DELTA | Filter.RELATIVE,
)


@dataclass(frozen=True, eq=False)
class Packed:
    """Some or all of the blocks of a column."""

    section: Section
    """The column's description, still without its blocks and its length."""
    length: int
    """The length of the whole column."""
    blocks: list[bytes]

    @property
    def table(self) -> bytes:
        """The size and the checksum of each block."""
        return b"".join(BLOCK.pack(len(block), zlib.crc32(block)) for block in self.blocks)

    def section_with(self, table: bytes) -> Section:
        """Return the complete section, given the table of all the column's blocks."""
        stored_bytes = sum(size for size, _ in BLOCK.iter_unpack(table))
        return replace(self.section, length=self.length, stored_bytes=stored_bytes, blocks=table)


# Columns by name. An array has no negative numbers, and one of two dimensions is stored row by row.
Columns = Mapping[str, NDArray[Any] | Packed]


@dataclass(frozen=True)
class Packer:
    efforts: Sequence[Effort]
    """The compression settings to choose from, in rising order. If empty, nothing is compressed."""
    work: Work
    models: Sequence[Section] = ()
    """Earlier sections. A column takes the filters of its namesake, which saves trying them all."""

    def pieces(self, columns: Columns) -> Iterator[Packed]:
        """Return the packed pieces of each column in turn. Every column has at least one."""
        arrays = {name: x for name, x in columns.items() if not isinstance(x, Packed)}
        model_of = {section.name: section for section in self.models if section.compressed}

        def choose(name: str) -> tuple[Section, Effort]:
            return _choose_coding(name, arrays[name], self.efforts, model_of.get(name))

        def pack(task: tuple[str, list[slice]]) -> Packed:
            name, blocks = task
            if isinstance(values := columns[name], Packed):
                return values
            section, effort = codings[name]
            return Packed(section, values.size, _pack(section, values.reshape(-1), blocks, effort))

        chosen = self.work.map("Choosing filters", choose, list(arrays))
        codings = dict(zip(arrays, chosen, strict=True))
        tasks = []
        for name in columns:
            blocks = _blocks_of(codings[name][0], arrays[name]) if name in arrays else []
            tasks += [(name, blocks[part]) for part in slices(len(blocks) or 1, BLOCKS_PER_TASK)]
        return self.work.map("Writing the index", pack, tasks)

    def packed(self, columns: Columns) -> dict[str, Packed]:
        """Pack whole columns, for a step that would rather hold the blocks than the arrays."""
        whole: dict[str, Packed] = {}
        for piece in replace(self, work=self.work.quiet).pieces(columns):
            whole.setdefault(piece.section.name, replace(piece, blocks=[])).blocks.extend(
                piece.blocks
            )
        return whole


def _describe(name: str, values: NDArray[Any]) -> Section:
    """Return a section for the values without filters. It has no blocks yet, and so no length."""
    flat = values.reshape(-1)
    # Stored without its sign, a missing value would look like a real one.
    if flat.dtype.kind in "if" and not flat.min(initial=0) >= 0:
        raise broken_invariant(f"a value of the section {name} is missing")
    lanes = values.shape[1] if values.ndim == 2 and values.shape[1] in LANES else 1
    maximum = flat.max(initial=0).item()
    real = flat.dtype.kind == "f" and (maximum >= WIDEST_INTEGER or not is_whole(flat))
    return Section(
        name=name,
        length=0,
        width=8 if real else max(1, -(-int(maximum).bit_length() // 8)),
        real=real,
        maximum=maximum if real else int(maximum),
        lanes=lanes,
        filters=0,
        block_bits=BLOCK_BITS + min(lanes, 4).bit_length() - 1,
        compressed=False,
        stored_bytes=0,
        blocks=b"",
    )


def _choose_coding(
    name: str, values: NDArray[Any], efforts: Sequence[Effort], model: Section | None
) -> tuple[Section, Effort]:
    """Return the filters and the effort that do best on two of the column's blocks."""
    section, flat = _describe(name, values), values.reshape(-1)
    if not efforts:
        return section, _FEW_REPEATS
    blocks = _blocks_of(section, flat)
    sample = blocks[len(blocks) // 4 :: max(1, len(blocks) // 2)]

    def size(trial: Section, effort: Effort = _SOME_REPEATS) -> int:
        return sum(map(len, _pack(trial, flat, sample, effort)))

    trials = [
        replace(section, compressed=True, filters=int(filters), lanes=lanes)
        for filters in _FILTERS
        for lanes in sorted({1, section.lanes})
        if lanes > 1 or not filters & Filter.RELATIVE
    ]
    known = (x for x in trials if model and (x.filters, x.lanes) == (model.filters, model.lanes))
    best = next(known, None) or min(trials, key=size)
    costs = [size(best, effort) * (1 + WORTH_IT) ** i for i, effort in enumerate(efforts)]
    return best, efforts[costs.index(min(costs))]


def _blocks_of(section: Section, values: NDArray[Any]) -> list[slice]:
    return slices(values.size, 1 << section.block_bits)


def _pack(
    section: Section, flat: NDArray[Any], blocks: list[slice], effort: Effort = _FEW_REPEATS
) -> list[bytes]:
    compressor = zstandard.ZstdCompressor(compression_params=effort)
    word = np.float64 if section.real else np.uint32 if section.width <= 4 else np.uint64
    packed = []
    for block in blocks:
        words = np.ascontiguousarray(flat[block], word).view(np.uint8)
        coded = memoryview(encode_block(words, section.width, section.lanes, section.filters))
        if not section.compressed:
            packed.append(bytes(coded))
            continue
        # Each plane has its own statistics, so it gets its own entropy tables.
        planes = section.width * section.lanes if section.filters else 1
        stream, pieces = compressor.compressobj(len(coded)), []
        for plane in slices(len(coded), max(len(coded) // planes, 1024)):
            pieces.append(stream.compress(coded[plane]))
            if plane.stop < len(coded):
                pieces.append(stream.flush(zstandard.COMPRESSOBJ_FLUSH_BLOCK))
        packed.append(b"".join(pieces) + stream.flush())
    return packed


def column_in_memory(name: str, values: NDArray[Any]) -> Column:
    """Return the values as the column that a kernel would find in an index."""
    packed = Packer((), Work()).packed({name: values})[name]
    section, blocks = packed.section_with(packed.table), packed.blocks
    return Column(section, blocks.__getitem__, ValueError, b"".join(blocks) + bytes(PADDING))
