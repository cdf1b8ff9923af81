"""Finds the format of a graph file, and calls its reader."""

from __future__ import annotations

import os
from dataclasses import replace
from pathlib import Path, PurePath

from pathoracle_cli.errors import InputError, WarningText
from pathoracle_cli.model.options import (
    ATTRIBUTE_FORMATS,
    LAYER_FORMATS,
    NUMBERED_FORMATS,
    FilePath,
)
from pathoracle_cli.readers.gis.edges import read_layer
from pathoracle_cli.readers.gis.files import LayerChoice, read_layer_file
from pathoracle_cli.readers.gis.signatures import layer_format
from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.readers.graphs.formats import (
    adjacency,
    arrow,
    dimacs,
    edge_list,
    gexf,
    gml,
    graphml,
    lgl,
    matrix,
    matrix_market,
    metis,
    osm,
    pajek,
    parquet,
    sif,
    stp,
    tntp,
    xlsx,
)
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.decoding import LEGACY
from pathoracle_cli.readers.stream.foreign import refuse_foreign_text
from pathoracle_cli.readers.stream.source import LOOKED_AT, Source
from pathoracle_cli.readers.stream.text import Text
from pathoracle_cli.system.messages import option
from pathoracle_cli.system.work import Work

BYTE_FORMATS = {
    "parquet": parquet,
    "arrow": arrow,
    "xlsx": xlsx,
    "graphml": graphml,
    "gexf": gexf,
    "osm": osm,
}
# The text formats, in the order in which they are tried. Any other text is an edge list.
TEXT_FORMATS = {
    "mtx": matrix_market,
    "dimacs": dimacs,
    "stp": stp,
    "tntp": tntp,
    "gml": gml,
    "pajek": pajek,
    "adjacency": adjacency,
    "lgl": lgl,
    "metis": metis,
    "matrix": matrix,
    "sif": sif,
}
# These formats have a signature, so they are recognised even if the options describe a table.
_SIGNED = "mtx", "dimacs", "stp", "tntp", "gml", "pajek"
_WITH_NODE_ATTRIBUTES = "graphml", "gexf", "gml"
_COMPRESSED = ".gz", ".bz2", ".xz", ".zst", ".zstd"


class GraphFile:
    """A file that is open, and whose start has been looked at."""

    def __init__(self, source: Source, options: ReadOptions) -> None:
        self.source, start = source, source.peek(LOOKED_AT)
        found = (name for name, reader in BYTE_FORMATS.items() if reader.recognise(start))
        self._format = layer_format(start, source.member) or next(found, None)
        if options.format in (*BYTE_FORMATS, *LAYER_FORMATS):
            self._format = options.format
        elif self._format == "geojson" and options.format != "auto":
            self._format = None
        if self._format:
            _check_options(source.name, self._format, options)
        self.is_map, self.options = self._format == "osm", options

    def read(self, work: Work) -> Edges:
        """Read any format but a map, which has no rows."""
        source, wrapping = self.source, []
        source.report_to(work)
        if self._format in LAYER_FORMATS:
            edges = _read_layer(source, self._format, self.options, work)
        elif self._format:
            edges = BYTE_FORMATS[self._format].read(source, self.options)
        else:
            source.inflate_ahead(work)
            text = Text(source, self.options.encoding)
            edges, wrapping = _read_text(text, self.options), [text.decoder.encoding or "utf-8"]
        words = [edges.description, *source.compression, *(x for x in wrapping if x != "utf-8")]
        return replace(edges, description="; ".join(words))


def is_folder_of_parts(path: FilePath, options: ReadOptions) -> bool:
    return os.fspath(path) != "-" and os.path.isdir(path) and options.format in ("auto", "parquet")


def read_folder(path: FilePath, name: str, options: ReadOptions, work: Work) -> Edges:
    _check_options(name, "parquet", options)
    return parquet.read_folder(Path(path), name, options, work)


def _read_layer(source: Source, format: str, options: ReadOptions, work: Work) -> Edges:
    asked = *options.keep, *options.columns
    choice = LayerChoice(
        option="layer", name=options.layer, things="lines", encoding=options.encoding, columns=asked
    )
    layer = read_layer_file(source, format, choice)
    work.report("Joining lines")
    return read_layer(layer, options)


def _read_text(text: Text, options: ReadOptions) -> Edges:
    text.read_head()
    chosen = _detect(text, options) if options.format == "auto" else options.format
    if chosen not in ATTRIBUTE_FORMATS:
        refuse_foreign_text(text.name, text.head)
    if chosen in NUMBERED_FORMATS and (options.describes_table or options.weight):
        raise InputError(
            f"{text.name} is in the {chosen} format, and {option('columns')}, {option('weight')}, "
            f"{option('header')} and {option('separator')} apply to edge lists. Leave them out, or "
            f"pass {option('format', 'edges')}."
        )
    _check_options(text.name, chosen, options)
    edges: Edges = TEXT_FORMATS.get(chosen, edge_list).read(text, options)
    if text.decoder.guessed:
        edges.notices.append(
            WarningText(
                f"the text is not UTF-8, and was read as {LEGACY} (see {option('encoding')})"
            )
        )
    return edges


def _check_options(name: str, chosen: str, options: ReadOptions) -> None:
    if chosen not in (*LAYER_FORMATS, "parquet", "arrow"):
        options.require_no_layer_options(name)
    options.require_applicable(
        name,
        has_node_attributes=chosen in _WITH_NODE_ATTRIBUTES,
        has_sheets=chosen == "xlsx",
        is_map=chosen == "osm",
    )


def _detect(text: Text, options: ReadOptions) -> str:
    """Return the name of the text's format, found by its content or else by the file's name."""
    path = PurePath(text.source.member.lower())
    suffix = PurePath(path.stem).suffix if path.suffix in _COMPRESSED else path.suffix
    if options.describes_table:
        return next((name for name in _SIGNED if TEXT_FORMATS[name].recognise(text)), "edges")
    found = (name for name, reader in TEXT_FORMATS.items() if reader.recognise(text))
    named = (name for name, reader in TEXT_FORMATS.items() if reader.claims_name(text, suffix))
    return next(found, None) or next(named, "edges")
