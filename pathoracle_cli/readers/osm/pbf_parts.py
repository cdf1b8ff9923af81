"""Cuts a PBF file into small whole ones, as it arrives.

A file is a series of blocks, of which the first is its header. Each block is the size of a
BlobHeader in four bytes, that message, and a Blob of as many bytes as its field `datasize` says.
"""

from __future__ import annotations

import re
import zlib
from collections.abc import Iterator
from contextlib import suppress
from typing import IO

from pathoracle_cli.errors import InputError

# A part of this size takes some tenths of a second, after which progress shows and Ctrl-C is heard.
PART_BYTES = 1 << 18
# The format's own limits.
LARGEST_BLOB_HEADER, LARGEST_BLOB = 64 << 10, 32 << 20
# The numbers of fields: of a BlobHeader, of a Blob, and of a PrimitiveBlock and its StringTable.
_DATASIZE = 3
_RAW, _ZLIB_DATA = 1, 3
_STRING_TABLE = _STRING = 1
# How a field is written, and the bytes of those kinds that have a fixed size.
_WITH_LENGTH = 2
_FIXED_SIZES = {1: 8, 5: 4}


def is_pbf(start: bytes) -> bool:
    return re.match(rb"\0\0..\n\tOSMHeader", start, re.DOTALL) is not None


def pbf_parts(file: IO[bytes], name: str) -> Iterator[bytes]:
    """Yield one or more parts, each of which is a PBF file with the same header."""
    header, part = _next_block(file, name), bytearray()
    while block := _next_block(file, name):
        if len(part) >= PART_BYTES:
            yield header + part
            part.clear()
        part += block
    yield header + part


def _next_block(file: IO[bytes], name: str) -> bytes:
    """Read and check the next block. Return no bytes at the end of the file."""

    def exactly(size: int, most: int) -> bytes:
        if not 0 < size <= most:
            raise InputError(f"{name}: the PBF file is damaged. Fetch it again.")
        if len(data := file.read(size)) < size:
            raise InputError(f"{name}: the PBF file is cut short. Fetch it again.")
        return data

    if not (prefix := file.read(1)):
        return b""
    prefix += exactly(3, 3)
    blob_header = exactly(int.from_bytes(prefix, "big"), LARGEST_BLOB_HEADER)
    sizes = (x for x in _fields(blob_header, _DATASIZE) if isinstance(x, int))
    blob = exactly(next(sizes, 0), LARGEST_BLOB)
    if b"OSMData" in blob_header and _has_a_zero_in_a_text(blob):
        raise InputError(f"{name}: the PBF file is damaged: a tag has a zero byte. Fetch it again.")
    return prefix + blob_header + blob


def _has_a_zero_in_a_text(blob: bytes) -> bool:
    """Look for a zero byte, which osmium would take for a text's end, and so miscount the tags."""
    blocks = _messages(blob, _RAW)
    for packed in _messages(blob, _ZLIB_DATA):
        # osmium will say what is wrong with it.
        with suppress(zlib.error):
            blocks.append(zlib.decompressobj().decompress(packed, LARGEST_BLOB))
    tables = (table for block in blocks for table in _messages(block, _STRING_TABLE))
    # A table starts with the empty text, whose length is nearly always its only zero.
    doubtful = (table for table in tables if b"\0" in table.removeprefix(b"\n\0"))
    return any(b"\0" in text for table in doubtful for text in _messages(table, _STRING))


def _messages(message: bytes, number: int) -> list[bytes]:
    return [value for value in _fields(message, number) if isinstance(value, bytes)]


def _fields(message: bytes, number: int) -> Iterator[int | bytes]:
    """Yield the values of the field with that number, as Protocol Buffers writes them."""
    position = 0
    while position < len(message):
        key, position = _varint(message, position)
        is_wanted, kind = key >> 3 == number, key & 7
        if kind in _FIXED_SIZES:
            position += _FIXED_SIZES[kind]
            continue
        value, position = _varint(message, position)
        if is_wanted:
            yield message[position : position + value] if kind == _WITH_LENGTH else value
        position += value if kind == _WITH_LENGTH else 0


def _varint(data: bytes, start: int) -> tuple[int, int]:
    """Return a varint and the position after it. Each byte has seven bits, the lowest first."""
    value = 0
    for i, byte in enumerate(data[start : start + 10]):
        value |= (byte & 0x7F) << 7 * i
        if byte < 0x80:
            return value, start + i + 1
    return 0, len(data)
