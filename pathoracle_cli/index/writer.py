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
    LANES,
    MAGIC,
    PADDING,
    Section,
)
from pathoracle_cli.kernels.base.codec import Filter, encode_block
from pathoracle_cli.kernels.base.columns import Column
from pathoracle_cli.work import Work, slices

# Of rows of up to four values. Larger blocks compress better; smaller ones make one query cheaper.
BLOCK_BITS = 14
BLOCKS_PER_TASK = 16
# An effort must save this share beside a lesser one to be used.
WORTH_IT = 0.02
# Whole numbers from here on are stored as doubles.
WIDEST_INTEGER = 2**48

Effort = zstandard.ZstdCompressionParameters
# Most filtered columns are noise of small numbers. A search for repeats only harms their entropy
# coding, so the least effort hardly makes one. The greatest takes four times as long.
_FEW_REPEATS = Effort(strategy=zstandard.STRATEGY_FAST, hash_log=6, min_match=7)
_SOME_REPEATS = Effort.from_level(1, source_size=1 << 17)
_ALL_REPEATS = Effort(
    strategy=zstandard.STRATEGY_LAZY2, hash_log=15, chain_log=15, search_log=3, min_match=4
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


def write_index(
    path: str,
    facts: Mapping[str, object],
    columns: Mapping[str, NDArray[Any]],
    efforts: Sequence[Effort],
    work: Work,
    version: int = FORMAT_VERSION,
    models: Sequence[Section] = (),
) -> None:
    """Each column is an array of numbers, none negative. One of two dimensions goes row by row.

    A column is compressed with one of the `efforts`, which rise, or not at all if there are none.
    It gets the filters that one of its name has among the `models`, which saves trying them all.
    """
    model_of = {section.name: section for section in models if section.compressed}
    codings = list(
        work.map(
            "Choosing filters",
            lambda name: _choose_coding(name, columns[name], efforts, model_of.get(name)),
            list(columns),
        )
    )
    tasks = []
    for section, effort in codings:
        blocks = slices(columns[section.name].size, 1 << section.block_bits)
        tasks += [(section, blocks[part], effort) for part in slices(len(blocks), BLOCKS_PER_TASK)]

    def pack(task: tuple[Section, list[slice], Effort]) -> tuple[str, list[bytes]]:
        section, blocks, effort = task
        return section.name, _pack(section, columns[section.name].reshape(-1), blocks, effort)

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
    flat = values.reshape(-1)
    lanes = values.shape[1] if values.ndim == 2 and values.shape[1] in LANES else 1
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
        block_bits=BLOCK_BITS + min(lanes, 4).bit_length() - 1,
        compressed=False,
        stored_bytes=0,
        blocks=b"",
    )


def _choose_coding(
    name: str, values: NDArray[Any], efforts: Sequence[Effort], model: Section | None
) -> tuple[Section, Effort]:
    """The filters and the effort that do best on two of the column's blocks."""
    section, flat = _describe(name, values), values.reshape(-1)
    if not efforts:
        return section, _FEW_REPEATS
    blocks = slices(len(flat), 1 << section.block_bits)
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


def _with_blocks(section: Section, length: int, table: bytes | bytearray) -> Section:
    stored_bytes = sum(size for size, _ in BLOCK.iter_unpack(table))
    return replace(section, length=length, stored_bytes=stored_bytes, blocks=bytes(table))


def _pack(
    section: Section, flat: NDArray[Any], blocks: list[slice], effort: Effort = _FEW_REPEATS
) -> list[bytes]:
    compressor = zstandard.ZstdCompressor(compression_params=effort)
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
