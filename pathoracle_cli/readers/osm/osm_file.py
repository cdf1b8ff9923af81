"""Reads the nodes, ways and relations of a map in PBF or XML, in one pass.

The way from the file to arrays is indirect, and each step has its reason:

1. We cut the file into small parts (`pbf_parts.py`, `xml_parts.py`). So a pipe can be read,
   progress shows, and Ctrl-C is heard. A PBF block is also inflated to look for a zero byte in a
   tag, on which osmium would crash. That is about 1% of a build.
2. osmium decodes and filters each part. A decoder of our own would have to be trusted with
   damaged files, and would still leave XML to osmium.
3. osmium writes what is left as OPL, its format of one line for each object, and a kernel reads the
   numbers. osmium's Python objects would make reading about three times as slow, even if it looked
   up the nodes' positions itself. Its writer takes only the name of a file, so the lines go
   through a temporary one, which never holds more than one part.
4. If that file cannot be written, the writer is leaked on purpose. Freeing it would try to close
   the file again, and abort the process before the error could be shown.
"""

from __future__ import annotations

import ctypes
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import lru_cache
from typing import IO, Any, NamedTuple

import numpy as np

from pathoracle_cli.errors import FileError, InputError, PathOracleError, TooLargeError
from pathoracle_cli.kernels.parsing import scan
from pathoracle_cli.model.arrays import Longs
from pathoracle_cli.readers.osm.pbf_parts import is_pbf, pbf_parts
from pathoracle_cli.readers.osm.tags import Tags
from pathoracle_cli.readers.osm.xml_parts import HISTORY, XmlParts
from pathoracle_cli.readers.stream.archives import as_file
from pathoracle_cli.readers.stream.source import Source
from pathoracle_cli.system.extras import load_library
from pathoracle_cli.system.limits import MOST_IDLE_BYTES, MOST_INFLATION
from pathoracle_cli.system.messages import printable

OPL = "opl,add_metadata=version,locations_on_ways=true"
PIECE_BYTES = 1 << 22
# So many tags stay decoded. Nearly all that occur are among a few thousand.
TAGS_KEPT = 1 << 14


class Way(NamedTuple):
    id: int
    version: int
    tags: Tags
    refs: slice
    """The rows of the way's nodes in `MapPiece.refs`."""


class Member(NamedTuple):
    role: str
    kind: str
    """`n` for a node, `w` for a way, or `r` for a relation."""
    id: int


class Relation(NamedTuple):
    id: int
    version: int
    tags: Tags
    members: list[Member]


@dataclass(frozen=True, eq=False)
class MapPiece:
    """Some objects of a map. An array's row is a node's id, longitude and latitude, unchecked."""

    nodes: Longs
    refs: Longs
    """The nodes that the ways list. Only some files give their positions here."""
    barriers: list[tuple[int, Tags]] = field(default_factory=list)
    ways: list[Way] = field(default_factory=list)
    relations: list[Relation] = field(default_factory=list)


class OsmFile:
    """A map's file, which gives all nodes, the ways that may be roads, and some relations."""

    def __init__(
        self, source: Source, encoding: str | None, relation_types: list[str], threads: int
    ) -> None:
        self.source, self.name = source, source.name
        self._osmium = osmium = load_library("osmium", self.name, "an OpenStreetMap file", "maps")
        self._xml = None if is_pbf(source.peek(16)) else XmlParts(source, encoding)
        self.kind = "PBF" if self._xml is None else "XML"
        self._threads = osmium.io.ThreadPool(threads)
        roads = osmium.filter.KeyFilter("highway", "route")
        roads.enable_for(osmium.osm.WAY)
        relations = osmium.filter.TagFilter(*(("type", kind) for kind in relation_types))
        relations.enable_for(osmium.osm.RELATION)
        self._filters = roads, relations

    def pieces(self, scratch: IO[bytes]) -> Iterator[MapPiece]:
        """Yield the map piece by piece. `scratch` must be an empty temporary file."""
        inflated = 0
        for part in self._xml or pbf_parts(as_file(self.source.read), self.name):
            inflated += len(part)
            if inflated > max(MOST_IDLE_BYTES, MOST_INFLATION * self.source.position):
                raise TooLargeError(
                    f"{self.name} inflates to over {MOST_INFLATION} times its size, which no map "
                    "does. Check that this is the right file."
                )
            self._write_as_opl(part, scratch)
            scratch.seek(0)
            while text := scratch.read(PIECE_BYTES) + scratch.readline():
                yield self._piece_of(text)
            scratch.seek(0)
            scratch.truncate()

    def _write_as_opl(self, part: bytes, scratch: IO[bytes]) -> None:
        osmium, threads = self._osmium, self._threads
        contents = osmium.io.FileBuffer(part, "pbf" if self._xml is None else "osm")
        lines = osmium.io.File(f"/dev/fd/{scratch.fileno()}", OPL)
        kinds = osmium.osm.NODE | osmium.osm.WAY | osmium.osm.RELATION
        try:
            with (
                osmium.io.Reader(contents, kinds, threads) as reader,
                _closing(osmium.SimpleWriter(lines, overwrite=True, thread_pool=threads)) as writer,
            ):
                if reader.header().has_multiple_object_versions:
                    raise InputError(HISTORY.format(self.name))
                osmium.apply(reader, *self._filters, writer)
        except (InputError, MemoryError):
            raise
        except Exception as error:  # osmium has no class of its own for most
            raise self._explained(str(error)) from None

    def _explained(self, cause: str) -> PathOracleError:
        if cause.startswith(("Write failed", "Open failed")):
            return temporary_file_error(self.name, cause.rpartition(": ")[2])
        where = self.name
        if self._xml and (found := re.match(r"XML parsing error at line (\d+), .*?: (.*)", cause)):
            where, cause = f"{self.name}, line {self._xml.lines_before + int(found[1])}", found[2]
        return InputError(
            f"{where}: the {self.kind} cannot be read ({printable(cause[:200])}). "
            "It may be damaged or cut short: fetch or save it again."
        )

    def _piece_of(self, text: bytes) -> MapPiece:
        try:
            text.decode()
        except UnicodeDecodeError:
            # osmium does not escape the bytes of a broken character, so its lines may be broken.
            raise self._explained("a tag is not UTF-8") from None
        nodes, refs, lines = scan(text)
        deleted = self._xml.deleted if self._xml else set()
        if deleted:
            nodes = nodes[
                ~np.isin(nodes[:, 0], [number for kind, number in deleted if kind == "n"])
            ]
        piece, listed = MapPiece(nodes, refs), 0
        for start, end, listed_by_now in lines.tolist():
            line, own_refs, listed = text[start:end], slice(listed, listed_by_now), listed_by_now
            if line.startswith(b"n") and b"barrier=" not in line:
                continue
            name, version, _, tags, *members = line.decode().split(" ")
            kind, number = name[0], int(name[1:])
            if (kind, number) in deleted:
                continue
            if kind == "w":
                piece.ways.append(Way(number, int(version[1:]), _tags(tags), own_refs))
            elif kind == "r":
                relation = Relation(number, int(version[1:]), _tags(tags), _members(members[0]))
                piece.relations.append(relation)
            elif "barrier" in (found := _tags(tags)):
                piece.barriers.append((number, found))
        return piece


@contextmanager
def _closing(writer: Any) -> Iterator[Any]:
    """Close the writer at the end, without letting that hide an earlier error."""
    try:
        yield writer
    except BaseException:
        with suppress(Exception):
            _close_or_abandon(writer)
        raise
    _close_or_abandon(writer)


def _close_or_abandon(writer: Any) -> None:
    """Close the writer, and keep it from ever being freed if that fails (step 4 above)."""
    try:
        writer.close()
    except Exception:
        ctypes.pythonapi.Py_IncRef(ctypes.py_object(writer))
        raise


def temporary_file_error(name: str, cause: str) -> FileError:
    return FileError(
        f"cannot write the temporary files that reading {name} takes: {printable(cause)}. "
        "Make room, or name another folder in TMPDIR."
    )


def _tags(field: str) -> Tags:
    """Read the tags of an OPL field such as `Thighway=path,name=Rua%20%Nova`."""
    return dict(map(_tag, field[1:].split(",")))


@lru_cache(TAGS_KEPT)
def _tag(written: str) -> tuple[str, str]:
    key, _, value = written.partition("=")
    return _unescaped(key), _unescaped(value)


def _members(field: str) -> list[Member]:
    """Read the members of an OPL field such as `Mw1@from,n2@via`."""
    members = (member.partition("@") for member in field[1:].split(",") if member)
    return [Member(_unescaped(role), name[0], int(name[1:])) for name, _, role in members]


def _unescaped(text: str) -> str:
    """Undo OPL's escapes, each of which is a character's number between two percent signs."""
    parts = text.split("%")
    parts[1::2] = [chr(min(int(number, 16), sys.maxunicode)) for number in parts[1::2]]
    return "".join(parts)
