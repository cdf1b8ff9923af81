"""Writes columns to an index file, each in the narrowest type and with the filters that pay."""

from __future__ import annotations

import zlib
from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

import msgpack
import numpy as np
import zstandard
from numpy.typing import NDArray

from pathoracle_cli.index.atomic import replacing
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
from pathoracle_cli.kernels.base.codec import Filter, encode_block
from pathoracle_cli.kernels.base.columns import Column
from pathoracle_cli.work import Work, slices

Columns = Mapping[str, NDArray[Any]]
"""Arrays of numbers, none negative. One with two dimensions is stored row by row."""

# Larger blocks compress better; smaller ones make a single query cheaper.
BLOCK_BITS = 14
BLOCKS_PER_TASK = 16
ZSTD_LEVEL = 5
# Whole numbers from here on are stored as doubles.
WIDEST_INTEGER = 2**48

_FILTERS = (
    0,
    Filter.PLANES,
    Filter.PLANES | Filter.DELTA,
    Filter.PLANES | Filter.RELATIVE,
    Filter.PLANES | Filter.DELTA | Filter.RELATIVE,
)


def write_index(
    path: str, facts: Mapping[str, object], columns: Columns, compress: bool, work: Work
) -> None:
    plans = list(
        work.map(
            "Choosing filters", lambda name: _describe(name, columns[name], compress), list(columns)
        )
    )
    tasks = []
    for plan in plans:
        blocks = slices(columns[plan.name].size, 1 << BLOCK_BITS)
        tasks += [(plan, blocks[part]) for part in slices(len(blocks), BLOCKS_PER_TASK)]

    def pack(task: tuple[Section, list[slice]]) -> tuple[str, list[bytes]]:
        plan, blocks = task
        return plan.name, _pack(plan, columns[plan.name].reshape(-1), blocks)

    with replacing(path) as file:
        file.write(bytes(HEADER_SIZE))
        tables = {name: bytearray() for name in columns}
        for name, packed in work.map("Writing the index", pack, tasks):
            for block in packed:
                file.write(block)
                tables[name] += BLOCK.pack(len(block), zlib.crc32(block))
        sections = [
            _with_blocks(plan, columns[plan.name].size, tables[plan.name]) for plan in plans
        ]
        directory = msgpack.packb({"facts": facts, "sections": list(map(asdict, sections))})
        header = HEADER.pack(
            MAGIC, FORMAT_VERSION, file.tell(), len(directory), zlib.crc32(directory)
        )
        file.write(directory)
        file.seek(0)
        file.write(header + CHECKSUM.pack(zlib.crc32(header)))


def _describe(name: str, values: NDArray[Any], compress: bool) -> Section:
    """How to store the values. The section has no blocks yet, and so no length."""
    flat = values.reshape(-1)
    maximum = flat.max(initial=0).item()
    real = flat.dtype.kind == "f" and (
        maximum >= WIDEST_INTEGER
        or any((flat[part] != np.floor(flat[part])).any() for part in slices(len(flat), 1 << 16))
    )
    section = Section(
        name=name,
        length=0,
        width=8 if real else max(1, -(-int(maximum).bit_length() // 8)),
        real=real,
        maximum=maximum if real else int(maximum),
        lanes=values.shape[1] if values.ndim == 2 else 1,
        filters=0,
        block_bits=BLOCK_BITS,
        compressed=compress,
        stored_bytes=0,
        blocks=b"",
    )
    if not compress:
        return section
    blocks = slices(len(flat), 1 << BLOCK_BITS)
    sample = blocks[len(blocks) // 4 :: max(1, len(blocks) // 2)]
    trials = [
        replace(section, filters=int(filters))
        for filters in _FILTERS
        if section.lanes > 1 or not filters & Filter.RELATIVE
    ]
    return min(trials, key=lambda trial: sum(map(len, _pack(trial, flat, sample))))


def _with_blocks(section: Section, length: int, table: bytes | bytearray) -> Section:
    stored_bytes = sum(size for size, _ in BLOCK.iter_unpack(table))
    return replace(section, length=length, stored_bytes=stored_bytes, blocks=bytes(table))


def _pack(section: Section, flat: NDArray[Any], blocks: list[slice]) -> list[bytes]:
    compressor = zstandard.ZstdCompressor(ZSTD_LEVEL)
    packed = []
    for block in blocks:
        words = flat[block].astype(np.float64 if section.real else np.uint64).view(np.uint64)
        coded = encode_block(words, section.width, section.lanes, section.filters)
        if not section.compressed:
            packed.append(bytes(coded))
            continue
        # Each plane has its own statistics, so it gets its own entropy tables.
        planes = section.width * section.lanes if section.filters else 1
        stream, pieces = compressor.compressobj(len(coded)), []
        for plane in slices(len(coded), max(len(coded) // planes, 1024)):
            pieces.append(stream.compress(bytes(coded[plane])))
            if plane.stop < len(coded):
                pieces.append(stream.flush(zstandard.COMPRESSOBJ_FLUSH_BLOCK))
        packed.append(b"".join(pieces) + stream.flush())
    return packed


def column_in_memory(name: str, values: NDArray[Any]) -> Column:
    """The values as a kernel would find them in an index."""
    section = _describe(name, values, compress=False)
    blocks = _pack(section, values, slices(len(values), 1 << BLOCK_BITS))
    table = b"".join(BLOCK.pack(len(block), 0) for block in blocks)
    section = _with_blocks(section, len(values), table)
    return Column(section, blocks.__getitem__, ValueError, b"".join(blocks) + bytes(PADDING))
