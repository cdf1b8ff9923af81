"""GML: nested lists of keys and values. Vertices go by their labels, if those all differ."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator

from pathoracle_cli.readers.graphs.attributes.collector import AttributeCollector
from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.archives import PIECE
from pathoracle_cli.readers.stream.repetition import OnPiece
from pathoracle_cli.readers.stream.text import Text
from pathoracle_cli.system.limits import DEEPEST_NESTING, LONGEST_LINE
from pathoracle_cli.system.messages import quoted

_START = re.compile(
    rb'(?>\s+|#[^\r\n]*|(?:creator|version|comment)\s+(?:"[^"]*"|\S+))*+graph\s*\[', re.IGNORECASE
)
_TOKEN = re.compile(r'#[^\r\n]*|"[^"]*"?|[\[\]]|[^\s\[\]"]+')


def recognise(text: Text) -> bool:
    return _START.match(text.head) is not None


def claims_name(text: Text, suffix: str) -> bool:
    return suffix == ".gml" and re.search(rb"\bgraph\s*\[", text.head) is not None


def read(text: Text, options: ReadOptions) -> Edges:
    collector, labels = AttributeCollector(text.name, options), dict[str, str]()
    graph: dict[str, str] | None = None
    for path, values in _lists(text, collector.begin_piece):
        if path[:1] == ["graph"] and graph is not None:
            raise text.error(None, "there are several graphs. Save each in a file of its own.")
        if path == ["graph", "node"]:
            key = _required(text, values, "node", "id")
            collector.add_vertex(key, values)
            labels[key] = values.get("label", "")
        elif path == ["graph", "edge"]:
            u, v = (_required(text, values, "edge", end) for end in ("source", "target"))
            collector.add_edge(u, v, False, values)
        elif path == ["graph"]:
            graph = values
    if missing := [str(key) for key in collector.vertex if key not in labels]:
        raise text.error(None, f"an edge ends at {quoted(missing[0])}, and no node has that id.")
    if graph and graph.get("directed") == "1":
        collector.make_all_one_way()
    if options.label is not None:
        return collector.finish("GML")
    if len(set(labels.values()) - {""}) == len(labels):
        return collector.finish("GML; vertices by label", labels)
    return collector.finish("GML; vertices by id")


def _required(text: Text, values: dict[str, str], thing: str, key: str) -> str:
    if key not in values:
        raise text.error(None, f"one {thing} has no {key}. Fix or remove it.")
    return values.pop(key)


def _lists(text: Text, begin_piece: OnPiece) -> Iterator[tuple[list[str], dict[str, str]]]:
    """Yield each list of the top two levels as it closes: the keys to it, and its values."""
    path: list[str] = []
    values: list[dict[str, str]] = [{}]
    key = None
    for token in _tokens(text, begin_piece):
        if key is None and token == "]" and path:
            if len(path) <= 2:
                yield [name.lower() for name in path], values[-1]
            del path[-1], values[-1]
        elif token == "]" or (key is None and token[0] in '["'):
            raise text.error(
                None, f"{quoted(token)} is out of place in {' '.join(path[:9])}. Fix it."
            )
        elif key is None:
            key = token
        else:
            if token == "[":
                path.append(key)
                values.append({})
                if len(path) > DEEPEST_NESTING:
                    raise text.error(None, f"lists are nested over {DEEPEST_NESTING:,} deep.")
            else:
                values[-1][key] = html.unescape(token[1:-1]) if token[0] == '"' else token
            key = None
    if path or key is not None:
        raise text.error(None, "a list is never closed. The file may be cut short: fetch it again.")


def _tokens(text: Text, begin_piece: OnPiece) -> Iterator[str]:
    unfinished = ""
    for part in _parts(text):
        tokens = _TOKEN.findall(joined := unfinished + part)
        begin_piece(len(tokens), len(part))
        # A token that reaches the end of a part may go on in the next.
        unfinished = tokens.pop() if tokens and joined.endswith(tokens[-1]) else ""
        yield from (token for token in tokens if token[0] != "#")
        if len(unfinished) > LONGEST_LINE:
            break
    if unfinished.startswith('"') and unfinished.count('"') == 1:
        raise text.error(None, f"the string {quoted(unfinished[1:])} is never closed. Close it.")
    if unfinished and unfinished[0] != "#":
        yield unfinished


def _parts(text: Text) -> Iterator[str]:
    """Yield the text in parts of a bounded size, since a whole file may be one line."""
    for piece in map(bytes.decode, text.pieces()):
        for start in range(0, len(piece), PIECE):
            yield piece[start : start + PIECE]
