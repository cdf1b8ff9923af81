"""Writing columns to an index file."""

from __future__ import annotations

import zlib
from collections.abc import Mapping
from dataclasses import asdict
from itertools import groupby

import msgpack

from pathoracle_cli.index.packing import Columns, Packer
from pathoracle_cli.index.structure import CHECKSUM, FORMAT_VERSION, HEADER, HEADER_SIZE, MAGIC
from pathoracle_cli.system.files import replacing


def write_index(
    path: str,
    facts: Mapping[str, object],
    columns: Columns,
    packer: Packer,
    version: int = FORMAT_VERSION,
) -> None:
    pieces = packer.pieces(columns)
    with replacing(path) as file:
        file.write(bytes(HEADER_SIZE))
        sections = []
        for _, of_one_column in groupby(pieces, lambda piece: piece.section.name):
            table = bytearray()
            for piece in of_one_column:
                file.writelines(piece.blocks)
                table += piece.table
            sections.append(asdict(piece.section_with(bytes(table))))
        directory = msgpack.packb({"facts": facts, "sections": sections})
        header = HEADER.pack(MAGIC, version, file.tell(), len(directory), zlib.crc32(directory))
        file.write(directory)
        file.seek(0)
        file.write(header + CHECKSUM.pack(zlib.crc32(header)))
