"""Recognises a file that is in none of our formats, and says what it is and how to convert it."""

from __future__ import annotations

import re

from pathoracle_cli.errors import InputError
from pathoracle_cli.index.structure import MAGIC

_UNPACK = "Unpack it, and name the graph file inside."
_SAVE = "Save the sheet as CSV."
_EXPORT = "Export its table as CSV."
_CONVERT = (
    "Convert it to an edge list, or load it with NetworkX and pass that to pathoracle_cli.build."
)
_AS_GRAPH = "Give it to build as its GRAPH."
_OPEN = "Name the local file with that data."
# A gene is called PAR1 too, but no text has such a byte after it.
PARQUET = rb"PAR1[\0-\x08\x15]"
# The start of one of GDAL's descriptions of data that lies elsewhere.
POINTER = r"(?:<[?!][^>]*>\s*)*<(?:OGRVRTDataSource|VRTDataset|OGRWFSDataSource)"

_BYTES = (
    (re.escape(MAGIC), "a pathoracle index", "Name its file, as INDEX or as GRAPH."),
    (rb"PK\x03\x04.*(xl/|opendocument\.spreadsheet)", "a spreadsheet workbook", _SAVE),
    (rb"PK\x03\x04.{26}[^/]*\.npy", "a NumPy or SciPy .npz archive", _EXPORT),
    (rb"PK\x05\x06", "an empty zip archive", "Name the file with the edges."),
    (rb"\xd0\xcf\x11\xe0", "an Excel spreadsheet workbook or another Office file", _SAVE),
    (rb"7z\xbc\xaf", "a 7-Zip archive", _UNPACK),
    (rb"Rar!\x1a", "a RAR archive", _UNPACK),
    (rb"\x04\x22\x4d\x18", "compressed with lz4", "Unpack it, or use gzip, bzip2, xz or zstd."),
    (PARQUET, "a Parquet file", _EXPORT),
    (rb"ARROW1\0", "an Arrow file", _EXPORT),
    (rb"SQLite format 3\0", "an SQLite database", _EXPORT),
    (rb"\0\0\x27\x0a|fgb\x03fgb|PK\x03\x04.*\.shp", "a layer of a GIS", _EXPORT),
    (rb"\x89HDF|MATLAB \d\.\d MAT", "an HDF5 or MATLAB file", _EXPORT),
    (rb"\x93NUMPY", "a NumPy array", "Write it as text, with numpy.savetxt."),
    (rb"\x80[\x02-\x05]", "a Python pickle", _CONVERT),
    (rb"\0\0\0.\n\tOSMHeader", "an OpenStreetMap PBF file", _AS_GRAPH),
    (rb"%PDF-\d", "a PDF document", "Name the file with the edges."),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "a picture", "Name the file with the edges."),
)

_TEXT = (
    (r"<!doctype html|<html\b", "a web page (HTML)", "The download may have failed."),
    (POINTER, "a file that points to other data", _OPEN),
    (r"<\?xml", "XML", _CONVERT),
    (r'\{[^{]*"generator": *"Overpass', "JSON from Overpass", "Start the query with [out:xml]."),
    (r'\{\s*"[^"\n]*"\s*:|\[\s*[\[{]', "JSON", _CONVERT),
    (r"(?:(?://|#)[^\n]*\n\s*)*(?:strict\s+)?(?:di)?graph\b[^\n{]*\s*\{", "Graphviz DOT", _CONVERT),
    (r"nodedef>", "GDF", _CONVERT),
    (r"version https://git-lfs", "a Git LFS pointer", "Fetch the file with git lfs pull."),
)
_LOOKED_AT = 4096


def refuse_foreign_bytes(name: str, start: bytes) -> None:
    # Every signature but a few has a byte that text lacks, and most input can skip them all.
    if re.search(rb"[\0-\x08\x0e-\x1f\x80-\xff]|^%PDF|^GIF8", start[:_LOOKED_AT]):
        for pattern, kind, advice in _BYTES:
            if re.match(pattern, start, re.DOTALL):
                raise InputError(f"{name} is {kind}, which pathoracle cannot read here. {advice}")


def refuse_foreign_text(name: str, start: bytes) -> None:
    text = start[:_LOOKED_AT].decode(errors="replace").lstrip()
    for pattern, kind, advice in _TEXT:
        if re.match(pattern, text, re.DOTALL | re.IGNORECASE):
            raise InputError(f"{name} is {kind}, which pathoracle does not read. {advice}")
