"""Parquet, through pyarrow."""

from __future__ import annotations

import re

from pathoracle_cli.options import ReadOptions
from pathoracle_cli.readers.edge_tables.reading import read_frame
from pathoracle_cli.readers.edges import Edges
from pathoracle_cli.readers.extra import load_library
from pathoracle_cli.readers.objects.data_frames import arrow_frame
from pathoracle_cli.readers.stream.archives import library_errors, spool
from pathoracle_cli.readers.stream.source import Source


def recognise(start: bytes) -> bool:
    """A gene is called PAR1 too, but no text has such a byte after it."""
    return re.match(rb"PAR1[\0-\x08\x15]", start) is not None


def read(source: Source, options: ReadOptions) -> Edges:
    parquet = load_library("pyarrow.parquet", source.name, "a Parquet file")
    with spool(source.read) as file, library_errors(source.name, "Parquet file"):
        table = parquet.ParquetFile(file).read()
        return read_frame(arrow_frame(table, "Parquet"), source.name, options)
