"""Parquet, through pyarrow: one file, or a folder of parts as Spark and Dask write it."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from pathoracle_cli.errors import InputError, WarningText, file_error
from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.readers.graphs.objects.data_frames import read_arrow_table
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.archives import library_errors, spool
from pathoracle_cli.readers.stream.foreign import PARQUET
from pathoracle_cli.readers.stream.source import Source
from pathoracle_cli.system.extras import load_library
from pathoracle_cli.system.messages import counted, printable, quoted
from pathoracle_cli.system.work import Work

_ENDINGS = ".parquet", ".parq", ".pq"
# Delta and Hudi log which parts count, and their folders also hold parts that have been replaced.
_LOGS = "_delta_log", ".hoodie"
_NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__"


def recognise(start: bytes) -> bool:
    return re.match(PARQUET, start) is not None


def read(source: Source, options: ReadOptions) -> Edges:
    table = read_table(source)
    with library_errors(source.name, "Parquet file"):
        return read_arrow_table(table, "Parquet", source.name, options)


def read_table(source: Source) -> Any:
    parquet = load_library("pyarrow.parquet", source.name, "a Parquet file")
    with spool(source.read) as file, library_errors(source.name, "Parquet file"):
        return parquet.ParquetFile(file).read()


def read_folder(folder: Path, name: str, options: ReadOptions, work: Work) -> Edges:
    parts, others = _find_parts(folder, name)
    pyarrow = load_library("pyarrow", name, "a folder of Parquet files")
    tables = []
    for done, part in enumerate(parts):
        work.report("Reading", done, len(parts))
        tables.append(_read_part(folder, part))
    with library_errors(name, "folder of Parquet files"):
        table = pyarrow.concat_tables(tables, promote_options="permissive")
        edges = read_arrow_table(table, f"Parquet, {counted(len(parts), 'part')}", name, options)
    if others:
        shown = ", ".join(quoted(str(path)) for path in others[:5])
        edges.notices.append(WarningText(f"only Parquet files were read, and not {shown}"))
    return edges


def _find_parts(folder: Path, name: str) -> tuple[list[Path], list[Path]]:
    """Return relative paths: the parts in numerical order, and the other visible files."""
    if any((folder / log).exists() for log in _LOGS) or any(
        folder.glob("metadata/*.metadata.json")
    ):
        raise InputError(
            f"{name} is a Delta, Hudi or Iceberg table, whose folder also holds deleted rows. "
            "Load it with its own library, and pass the table to pathoracle_cli.build."
        )
    try:
        files = sorted(_visible_files(folder), key=_by_numbers)
        parts = [path for path in files if _is_part(path)]
    except OSError as error:
        raise file_error("read", name, error) from None
    if not parts:
        raise InputError(f"{name} is a folder without Parquet files. Name the graph file in it.")
    others = set(files).difference(parts)
    return (
        [path.relative_to(folder) for path in parts],
        [path.relative_to(folder) for path in files if path in others],
    )


def _visible_files(folder: Path) -> Iterator[Path]:
    """Yield the files, except Spark's `_SUCCESS` and checksums. Follow no link to a folder."""
    for path in folder.iterdir():
        if path.name.startswith(".") or (path.name.startswith("_") and "=" not in path.name):
            continue
        if path.is_dir() and not path.is_symlink():
            yield from _visible_files(path)
        else:
            yield path


def _by_numbers(path: Path) -> list[str]:
    """Return a sort key under which Dask's part.10 comes after its part.9."""
    return [x.zfill(20) if x.isdecimal() else x for x in re.split(r"(\d+)", os.fspath(path))]


def _is_part(path: Path) -> bool:
    # A file with Parquet's suffix is a part even if damaged, so that it is not left out unseen.
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return path.suffix.lower() in _ENDINGS or recognise(file.read(8))


def _read_part(folder: Path, part: Path) -> Any:
    """Return a part's table. A folder such as `region=007` adds a column, which stays text."""
    name = printable(os.fspath(folder / part))
    pyarrow, parquet = (
        load_library(x, name, "a Parquet file") for x in ("pyarrow", "pyarrow.parquet")
    )
    with library_errors(name, "Parquet file"), (folder / part).open("rb") as file:
        table = parquet.ParquetFile(file).read()
        for step in part.parent.parts:
            column, is_partition, value = map(unquote, step.partition("="))
            if is_partition and column not in table.column_names:
                cell = pyarrow.scalar(None if value == _NULL_PARTITION else value, pyarrow.string())
                table = table.append_column(column, pyarrow.repeat(cell, table.num_rows))
    return table
