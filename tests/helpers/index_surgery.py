"""A second reader of the index file, written from formats/index.md, and a way to forge one."""

import struct
import zlib

import msgpack
import numpy as np
import zstandard

from pathoracle_cli.index.packing import QUICK, Packer
from pathoracle_cli.index.structure import FORMAT_VERSION
from pathoracle_cli.index.writer import write_index
from pathoracle_cli.system.work import Work


def read_directory(data):
    magic, version, offset, size, checksum, own = struct.unpack_from("<8sIQIII", data)
    assert (magic, own) == (b"\x89ORACLE\n", zlib.crc32(data[:28])) and version in (2, 3)
    assert (len(data), checksum) == (offset + size, zlib.crc32(data[offset:]))
    return offset, msgpack.unpackb(data[offset:])


def with_directory(data, directory, version=FORMAT_VERSION):
    """Return the file's bytes with the same blocks under another directory, and valid checksums."""
    offset, packed = read_directory(data)[0], msgpack.packb(directory)
    header = struct.pack("<8sIQII", data[:8], version, offset, len(packed), zlib.crc32(packed))
    return header + struct.pack("<I", zlib.crc32(header)) + data[32:offset] + packed


def read_index(path):
    data = path.read_bytes()
    directory, at, columns = read_directory(data)[1], 32, {}
    for section in directory["sections"]:
        blocks = [np.empty(0, np.uint64)]
        for size, checksum in struct.iter_unpack("<II", section["blocks"]):
            stored, at = data[at : at + size], at + size
            assert zlib.crc32(stored) == checksum
            plain = zstandard.decompress(stored) if section["compressed"] else stored
            blocks.append(_unfilter(plain, section["width"], section["lanes"], section["filters"]))
        values = np.concatenate(blocks).view(np.float64 if section["real"] else np.int64)
        assert len(values) == section["length"]
        columns[section["name"]] = values
    return directory["facts"], columns


def _unfilter(plain, width, lanes, filters):
    def unzigzag(code):
        return (code >> np.uint64(1)) ^ (np.uint64(0) - (code & np.uint64(1)))

    letters = np.frombuffer(plain, np.uint8)
    if filters & 1:
        letters = letters.reshape(lanes, width, -1).transpose(2, 0, 1)
    shifts, mask = np.arange(width, dtype=np.uint64) * np.uint64(8), np.uint64(256**width - 1)
    values = (letters.reshape(-1, lanes, width).astype(np.uint64) << shifts).sum(axis=2)
    if filters & 4:
        values[:, 1:] = (values[:, :1] + unzigzag(values[:, 1:])) & mask
    if filters & 2:
        values = np.cumsum(unzigzag(values), axis=0) & mask
    return values.ravel()


def flip_a_bit(path, name):
    """Flip a bit in the middle block of the named section."""
    data = bytearray(path.read_bytes())
    at = 32
    for section in read_directory(data)[1]["sections"]:
        sizes = [size for size, _ in struct.iter_unpack("<II", section["blocks"])]
        if section["name"] == name:
            data[at + sum(sizes[: len(sizes) // 2])] ^= 1
        at += sum(sizes)
    path.write_bytes(data)


def reseal(source, target, change, compress=True):
    """Write a copy that `change(facts, columns)` has altered, with valid checksums."""
    facts, columns = read_index(source)
    change(facts, columns)
    write_index(str(target), facts, columns, Packer(QUICK if compress else (), Work()))
    return target
