"""Cuts a PBF file into small whole ones, as it arrives.

A file is a series of blocks, of which the first is its header. Each block is the size of a
BlobHeader in four bytes, that message, and as many bytes as its field `datasize` says.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import IO

from pathoracle_cli.errors import InputError

# A part of this size takes some tenths of a second, after which progress shows and Ctrl-C is heard.
PART_BYTES = 1 << 18
# The format's own limits.
LARGEST_BLOB_HEADER, LARGEST_BLOB = 64 << 10, 32 << 20
_DATASIZE_FIELD = 3
_VARINT, _WITH_LENGTH = 0, 2


def is_pbf(start: bytes) -> bool:
    return re.match(rb"\0\0..\n\tOSMHeader", start, re.DOTALL) is not None


def pbf_parts(file: IO[bytes], name: str) -> Iterator[bytes]:
    """There is at least one."""
    header, part = _next_block(file, name), bytearray()
    while block := _next_block(file, name):
        if len(part) >= PART_BYTES:
            yield header + part
            part.clear()
        part += block
    yield header + part


def _next_block(file: IO[bytes], name: str) -> bytes:
    """Nothing at the end of the file."""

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
    return prefix + blob_header + exactly(_data_size(blob_header), LARGEST_BLOB)


def _data_size(blob_header: bytes) -> int:
    """It is 0 if the message has none."""
    position = 0
    while position < len(blob_header):
        key, position = _varint(blob_header, position)
        value, position = _varint(blob_header, position)
        if key == _DATASIZE_FIELD << 3 | _VARINT:
            return value
        if key & 7 == _WITH_LENGTH:
            position += value
    return 0


def _varint(data: bytes, start: int) -> tuple[int, int]:
    """Its value, and the position after it. Each byte has seven bits, the lowest first."""
    value = 0
    for i, byte in enumerate(data[start : start + 10]):
        value |= (byte & 0x7F) << 7 * i
        if byte < 0x80:
            return value, start + i + 1
    return 0, len(data)
