"""Cuts a map in XML into small documents that are each complete, as it arrives.

It also does what osmium does not: it takes any encoding, drops what Overpass adds for display, and
notices what JOSM has deleted.
"""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator

from pathoracle_cli.errors import InputError, TooLargeError
from pathoracle_cli.readers.stream.source import Source
from pathoracle_cli.readers.stream.xml import LONGEST_TAG, encoding_of
from pathoracle_cli.system.limits import MOST_IDLE_BYTES
from pathoracle_cli.system.messages import option, quoted

HISTORY = (
    "{} is a history file, with several versions of the map. "
    "Take the newest from it with: osmium time-filter"
)
CHANGES = (
    "{} is a change file, which has only the edits to a map. "
    "Apply it to that map with: osmium apply-changes"
)
# A part of this size takes about a tenth of a second.
PART_BYTES = 1 << 21
_OPENING, _CLOSING = b'<osm version="0.6">', b"</osm>"
_OBJECT = re.compile(rb"<(?:node|way|relation)\s")
_REMARK = re.compile(rb"<(?:\?xml\s[^<>]*\?>|!--.*?(?:-->|\Z))", re.DOTALL)
_DECLARED = re.compile(rb"\s*<\?xml[^>]*encoding *= *[\"']([\w.:-]+)")
_JOSM = re.compile(rb"<osm\s[^<]*generator=[\"']JOSM")
# Overpass adds these for `out center`, and within a relation's members for `out geom`.
_DECORATION = re.compile(rb"<(?:center [^<>]*|nd(?: lat=[^<>]*)?)/>")
_DELETED = re.compile(rb"<(node|way|relation)\s[^<]*?\b(action|visible)=[\"'](?:delete|false)[\"']")
_ID = re.compile(rb"[^<]*?\sid=[\"'](-?\d{1,18})[\"']")
_FAILED_QUERY = re.compile(rb"<remark>\s*(runtime error[^<]*)")


class XmlParts:
    def __init__(self, source: Source, encoding: str | None) -> None:
        self._name, self._pieces = source.name, _in_utf8(source, encoding)
        self._is_from_josm = False
        self.deleted: set[tuple[str, int]] = set()
        """The kind (`n`, `w` or `r`) and the id of each deleted object in the parts so far."""
        self.lines_before = 0
        """The number of lines in the file before the first line of the latest part."""

    def __iter__(self) -> Iterator[bytes]:
        part = bytearray()
        for piece in map(self._cleaned, _whole_tags(self._pieces, self._name)):
            if len(part) >= PART_BYTES and (found := _OBJECT.search(piece)):
                part += piece[: found.start()]
                yield bytes(part) + _CLOSING
                self.lines_before += part.count(b"\n")
                part, piece = bytearray(_OPENING), piece[found.start() :]
            part += piece
            if len(part) > MOST_IDLE_BYTES:
                raise TooLargeError(
                    f"{self._name} has over {MOST_IDLE_BYTES >> 20} MiB without a node, a way or "
                    "a relation. Check that this is the right file."
                )
        yield bytes(part)

    def _cleaned(self, piece: bytes) -> bytes:
        self._is_from_josm |= _JOSM.search(piece) is not None
        if b"<osmChange" in piece or b"<action " in piece:
            raise InputError(CHANGES.format(self._name))
        if failure := _FAILED_QUERY.search(piece):
            said = quoted(failure[1].decode(errors="replace").strip())
            raise InputError(
                f"{self._name} is cut short, since Overpass gave up: {said}. "
                "Ask for a smaller area, or raise the query's timeout."
            )
        if b"delete" in piece or b"false" in piece:
            self._note_deleted(piece)
        return _DECORATION.sub(b"", piece)

    def _note_deleted(self, piece: bytes) -> None:
        """Record the deleted objects, which JOSM keeps in its file until that is uploaded."""
        for found in _DELETED.finditer(piece):
            if found[2] == b"visible" and not self._is_from_josm:
                raise InputError(HISTORY.format(self._name))
            if number := _ID.match(piece, found.start() + 1):
                self.deleted.add((found[1][:1].decode(), int(number[1])))


def _in_utf8(source: Source, given: str | None) -> Iterator[bytes]:
    declared = _DECLARED.match(source.peek(256))
    fallback = declared[1].decode() if declared else "utf-8"
    encoding = encoding_of(source, given) or fallback
    try:
        # This refuses the codecs that are not for text.
        "".encode(encoding)
        decoder = codecs.getincrementaldecoder(encoding)()
        yield decoder.decode(source.read()).removeprefix("\ufeff").encode()
        while piece := source.read():
            yield decoder.decode(piece).encode()
        yield decoder.decode(b"", final=True).encode()
    except (LookupError, UnicodeError):
        raise InputError(
            f"{source.name} cannot be read as {quoted(encoding)}. It may be cut short: fetch or "
            "save it again. If it is not in the encoding that it declares, pass "
            f"{option('encoding')}."
        ) from None


def _whole_tags(pieces: Iterator[bytes], name: str) -> Iterator[bytes]:
    """Yield pieces that split no tag. The declaration and comments leave only their line ends."""
    rest = b""
    for piece in pieces:
        rest = _without_remarks(rest + piece)
        # XML has no `<` within a tag, but may have within a comment.
        end = rest.find(b"<!--") if b"<!--" in rest else max(rest.rfind(b"<"), 0)
        yield rest[:end]
        rest = rest[end:]
        if len(rest) > LONGEST_TAG:
            raise InputError(f"{name}: a tag or comment is over {LONGEST_TAG >> 20} MiB long.")
    yield rest


def _without_remarks(text: bytes) -> bytes:
    def its_lines(found: re.Match[bytes]) -> bytes:
        is_whole = found[0].endswith((b"-->", b"?>"))
        return b"\n" * found[0].count(b"\n") if is_whole else found[0]

    return _REMARK.sub(its_lines, text)
