"""Writes columns to an index file, each in the narrowest type and with the filters that pay."""

from __future__ import annotations

import zlib
from collections.abc import Mapping, Sequence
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

# Of rows. Larger blocks compress better; smaller ones make a single query cheaper.
BLOCK_BITS = 14
BLOCKS_PER_TASK = 16
# Levels of zstd. The thorough one takes four times as long, and must save this share to be used.
QUICK, THOROUGH = 1, 9
WORTH_IT = 0.02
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
    path: str,
    facts: Mapping[str, object],
    columns: Mapping[str, NDArray[Any]],
    level: int | None,
    work: Work,
    version: int = FORMAT_VERSION,
    models: Sequence[Section] = (),
) -> None:
    """Each column is an array of numbers, none negative. One of two dimensions goes row by row.

    `level` is the highest that a column is compressed with, or None for no compression. A column
    gets the filters that one of its name has among the `models`, which saves trying them all.
    """
    model_of = {section.name: section for section in models if section.compressed}
    codings = list(
        work.map(
            "Choosing filters",
            lambda name: _choose_coding(name, columns[name], level, model_of.get(name)),
            list(columns),
        )
    )
    tasks = []
    for section, own_level in codings:
        blocks = slices(columns[section.name].size, 1 << section.block_bits)
        tasks += [
            (section, blocks[part], own_level) for part in slices(len(blocks), BLOCKS_PER_TASK)
        ]

    def pack(task: tuple[Section, list[slice], int]) -> tuple[str, list[bytes]]:
        section, blocks, own_level = task
        return section.name, _pack(section, columns[section.name].reshape(-1), blocks, own_level)

    with replacing(path) as file:
        file.write(bytes(HEADER_SIZE))
        tables = {name: bytearray() for name in columns}
        for name, packed in work.map("Writing the index", pack, tasks):
            for block in packed:
                file.write(block)
                tables[name] += BLOCK.pack(len(block), zlib.crc32(block))
        sections = [
            _with_blocks(section, columns[section.name].size, tables[section.name])
            for section, _ in codings
        ]
        directory = msgpack.packb({"facts": facts, "sections": list(map(asdict, sections))})
        header = HEADER.pack(MAGIC, version, file.tell(), len(directory), zlib.crc32(directory))
        file.write(directory)
        file.seek(0)
        file.write(header + CHECKSUM.pack(zlib.crc32(header)))


def _describe(name: str, values: NDArray[Any]) -> Section:
    """The values stored as they are. The section has no blocks yet, and so no length."""
    flat, lanes = values.reshape(-1), values.shape[1] if values.ndim == 2 else 1
    maximum = flat.max(initial=0).item()
    real = flat.dtype.kind == "f" and (
        maximum >= WIDEST_INTEGER
        or any((flat[part] != np.floor(flat[part])).any() for part in slices(len(flat), 1 << 16))
    )
    return Section(
        name=name,
        length=0,
        width=8 if real else max(1, -(-int(maximum).bit_length() // 8)),
        real=real,
        maximum=maximum if real else int(maximum),
        lanes=lanes,
        filters=0,
        block_bits=BLOCK_BITS + lanes.bit_length() - 1,
        compressed=False,
        stored_bytes=0,
        blocks=b"",
    )


def _choose_coding(
    name: str, values: NDArray[Any], level: int | None, model: Section | None
) -> tuple[Section, int]:
    """The filters and the level that do best on two of the column's blocks."""
    section, flat = _describe(name, values), values.reshape(-1)
    if level is None:
        return section, QUICK
    blocks = slices(len(flat), 1 << section.block_bits)
    sample = blocks[len(blocks) // 4 :: max(1, len(blocks) // 2)]

    def size(trial: Section, level: int = QUICK) -> int:
        return sum(map(len, _pack(trial, flat, sample, level)))

    trials = [
        replace(section, compressed=True, filters=int(filters), lanes=lanes)
        for filters in _FILTERS
        for lanes in sorted({1, section.lanes})
        if lanes > 1 or not filters & Filter.RELATIVE
    ]
    known = (x for x in trials if model and (x.filters, x.lanes) == (model.filters, model.lanes))
    best = next(known, None) or min(trials, key=size)
    pays = level > QUICK and size(best, level) < (1 - WORTH_IT) * size(best)
    return best, level if pays else QUICK


def _with_blocks(section: Section, length: int, table: bytes | bytearray) -> Section:
    stored_bytes = sum(size for size, _ in BLOCK.iter_unpack(table))
    return replace(section, length=length, stored_bytes=stored_bytes, blocks=bytes(table))


def _pack(
    section: Section, flat: NDArray[Any], blocks: list[slice], level: int = QUICK
) -> list[bytes]:
    compressor = zstandard.ZstdCompressor(level)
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
    section = _describe(name, values)
    blocks = _pack(section, values, slices(len(values), 1 << BLOCK_BITS))
    table = b"".join(BLOCK.pack(len(block), 0) for block in blocks)
    section = _with_blocks(section, len(values), table)
    return Column(section, blocks.__getitem__, ValueError, b"".join(blocks) + bytes(PADDING))
