"""The parts of an index file: a header, the sections' blocks, and a directory."""

import struct

from pathoracle_cli.system.frozen import Frozen

MAGIC = b"\x89ORACLE\n"
FORMAT_VERSION = 3
GATEWAYS_IN_VERSION_2 = 4
# The possible numbers of values that the filters take as one row.
LANES = 1, 2, 4, 8, 16, 32

# Magic, version, the directory's offset, size and checksum; then the checksum of those.
HEADER = struct.Struct("<8sIQII")
CHECKSUM = struct.Struct("<I")
HEADER_SIZE = HEADER.size + CHECKSUM.size
# A block's stored size and checksum.
BLOCK = struct.Struct("<II")
# Kernels read this many bytes past a column. After the last comes the directory, which is longer.
PADDING = 32


class Section(Frozen):
    """The description of one column, whose blocks follow those of the section before it."""

    name: str
    length: int
    width: int
    real: bool
    maximum: float
    lanes: int
    filters: int
    block_bits: int
    compressed: bool
    stored_bytes: int
    blocks: bytes

    def __post_init__(self) -> None:
        if not (
            (self.width == 8 if self.real else 1 <= self.width <= 8)
            and self.lanes in LANES
            and self.length % self.lanes == 0
            and self.filters < (8 if self.compressed else 1)
            and 2 <= self.block_bits <= 20
            and len(self.blocks) == self.block_count * BLOCK.size
            and self.stored_bytes >= self.block_count
            and (self.compressed or self.stored_bytes == self.length * self.width)
        ):
            raise ValueError("a section's description is impossible")

    @property
    def block_count(self) -> int:
        return -(-self.length >> self.block_bits)
