"""Recognises a file of a GIS by its first bytes. Every list passes here, so this imports little."""

from __future__ import annotations

import re

from pathoracle_cli.readers.stream.foreign import PARQUET, POINTER, refuse_foreign_text
from pathoracle_cli.readers.stream.source import LOOKED_AT, Source

_SIGNATURES = {
    "geopackage": rb"SQLite format 3\0",
    "shapefile": rb"\0\0\x27\x0a.{24}\xe8\x03\0\0",
    # A FlatGeobuf header is below 16 MB, so GDAL cannot take the file for a text format.
    "flatgeobuf": rb"fgb\x03fgb[\0-\x0f]...\0",
    "geojson": rb'(\xef\xbb\xbf)?\s*\{\s*"(.*")?'
    rb'(features"\s*:\s*\[|type"\s*:\s*"(Feature(Collection)?|(Multi)?(LineString|Point))")',
}
# The byte order marks of UTF-16, in which Windows PowerShell writes text.
UTF_16_MARKS = b"\xff\xfe", b"\xfe\xff"


def layer_format(start: bytes, member: str) -> str | None:
    """Return a layer's format, or None. `member` names the file, or the one meant in an archive."""
    if is_zipped_shapefile(start, member):
        return "shapefile"
    if start.startswith(UTF_16_MARKS):
        start = start.decode("utf-16", "replace").encode()
        return "geojson" if re.match(_SIGNATURES["geojson"], start, re.DOTALL) else None
    return next((x for x, magic in _SIGNATURES.items() if re.match(magic, start, re.DOTALL)), None)


def format_of_list(source: Source) -> str | None:
    """Return a list's layer format, `parquet` or None. A label never waits for a further line."""
    start = source.peek(1)
    if start.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")[:1] == b"{" and not source.is_idle(0.1):
        start = source.peek(LOOKED_AT)
    if re.match(POINTER.encode(), start):
        refuse_foreign_text(source.name, start)
    return "parquet" if re.match(PARQUET, start) else layer_format(start, source.member)


def is_zipped_shapefile(start: bytes, member: str) -> bool:
    return start.startswith(b"PK\x03\x04") and member.lower().endswith(".shp")
