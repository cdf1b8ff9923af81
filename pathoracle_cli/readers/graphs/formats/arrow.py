"""Arrow's files, which Feather 2 files are too, and its streams, through pyarrow."""

from __future__ import annotations

from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.readers.graphs.objects.data_frames import read_arrow_table
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.archives import library_errors, spool
from pathoracle_cli.readers.stream.source import Source
from pathoracle_cli.system.extras import load_library

_FILE, _STREAM = b"ARROW1\0", b"\xff\xff\xff\xff"


def recognise(start: bytes) -> bool:
    return start.startswith((_FILE, _STREAM))


def read(source: Source, options: ReadOptions) -> Edges:
    ipc = load_library("pyarrow.ipc", source.name, "an Arrow file")
    open_reader = ipc.open_file if source.peek(len(_FILE)).startswith(_FILE) else ipc.open_stream
    with spool(source.read) as file, library_errors(source.name, "Arrow file"):
        table = open_reader(file).read_all()
        table.validate(full=True)
        return read_arrow_table(table, "Arrow", source.name, options)
