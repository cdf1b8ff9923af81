"""Streams the elements of an XML file. No entity is expanded, and nothing is fetched."""

from __future__ import annotations

import re
from typing import NoReturn
from xml.parsers import expat

from pathoracle_cli.errors import InputError
from pathoracle_cli.readers.stream.archives import Read
from pathoracle_cli.readers.stream.repetition import OnPiece
from pathoracle_cli.readers.stream.source import Source
from pathoracle_cli.system.limits import DEEPEST_NESTING
from pathoracle_cli.system.messages import option, quoted

# A tag may be this many bytes long. Expat parses an unfinished one again at each piece.
LONGEST_TAG = 4 << 20
_UTF16_MARKS = b"\xff\xfe", b"\xfe\xff"
Attributes = dict[str, str]


def has_root(start: bytes, root: str) -> bool:
    """Return whether the bytes, in any usual encoding, begin a document with this root element."""
    text = start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    prolog = rb"(?>\s+|<\?.*?\?>|<!--.*?-->)*+"
    return bool(re.match(prolog + rb"<(!DOCTYPE\s+|\w+:)?%b\b" % root.encode(), text, re.DOTALL))


def encoding_of(source: Source, given: str | None) -> str | None:
    """Return the encoding, or None to trust the declaration, which may be stale in UTF-16."""
    return given or ("utf-16" if source.peek(2)[:2] in _UTF16_MARKS else None)


class XmlReader:
    """The base class of the XML formats. `name` is the file's name, for messages.

    A format supplies `start` and `end`, which get the elements' names without their prefixes.
    """

    def __init__(self, name: str, encoding: str | None = None) -> None:
        self.name, self.open_elements = name, list[str]()
        self._texts: dict[int, list[str]] = {}
        """The text so far of each open element whose text is gathered, by the element's depth."""
        self._parser = parser = expat.ParserCreate(encoding)
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse_entity

    def start(self, name: str, attributes: Attributes) -> None:
        raise NotImplementedError

    def end(self, name: str, text: str) -> None:
        """Close an element. `text` precedes its first child, and is empty without `gather_text`."""
        raise NotImplementedError

    def gather_text(self) -> None:
        text = self._texts[len(self.open_elements)] = []
        self._parser.CharacterDataHandler = text.append

    def parse(self, read: Read, begin_piece: OnPiece | None = None) -> None:
        fed = 0
        try:
            while piece := read():
                if begin_piece is not None:
                    begin_piece(piece.count(b"<"), len(piece))
                self._parser.Parse(piece, False)
                if (fed := fed + len(piece)) - self._parser.CurrentByteIndex > LONGEST_TAG:
                    raise self.error(f"a tag or comment is over {LONGEST_TAG >> 20} MiB long.")
            self._parser.Parse(b"", True)
        except expat.ExpatError as error:
            raise self.error(
                f"the XML is broken ({expat.ErrorString(error.code)}). It may be cut short: fetch "
                "or save it again. If it is not in the encoding that it declares, pass "
                f"{option('encoding')}."
            ) from None
        except (LookupError, ValueError) as error:
            raise self.error(f"its encoding cannot be read ({error}). Save it as UTF-8.") from None

    def required(self, attributes: Attributes, name: str) -> str:
        if name not in attributes:
            raise self.error(f"<{self.open_elements[-1]}> has no {name}. Fix or remove it.")
        return attributes[name]

    def error(self, message: str) -> InputError:
        return InputError(f"{self.name}, line {self._parser.CurrentLineNumber}: {message}")

    def _start(self, name: str, attributes: Attributes) -> None:
        self.open_elements.append(name := name.rpartition(":")[2])
        if len(self.open_elements) > DEEPEST_NESTING:
            raise self.error(f"elements are nested over {DEEPEST_NESTING:,} deep.")
        if self._texts:
            self._parser.CharacterDataHandler = None
        self.start(name, attributes)

    def _end(self, _: str) -> None:
        text = ""
        if self._texts:
            text = "".join(self._texts.pop(len(self.open_elements), ()))
            self._parser.CharacterDataHandler = None
        self.end(self.open_elements.pop(), text)

    def _refuse_entity(self, name: str, *_: object) -> NoReturn:
        raise self.error(f"the entity {quoted(name)} is not expanded. Write out its text instead.")
