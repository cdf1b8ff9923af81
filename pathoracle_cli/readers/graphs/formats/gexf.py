"""GEXF, Gephi's format."""

from __future__ import annotations

from pathoracle_cli.readers.graphs.attributes.collector import ALL_TIMES, AttributeCollector
from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.source import Source
from pathoracle_cli.readers.stream.xml import Attributes, XmlReader, encoding_of, has_root


def recognise(start: bytes) -> bool:
    return has_root(start, "gexf")


def read(source: Source, options: ReadOptions) -> Edges:
    reader = _GexfReader(source, options)
    reader.parse(source.read, reader.collector.begin_piece)
    return reader.collector.finish("GEXF")


class _GexfReader(XmlReader):
    def __init__(self, source: Source, options: ReadOptions) -> None:
        super().__init__(source.name, encoding_of(source, options.encoding))
        self.collector = AttributeCollector(source.name, options)
        self.edge_type, self.attribute_class = "undirected", ""
        self.titles: dict[tuple[str, str], str] = {}
        """The title of each attribute, by its class and its id."""
        self.title = ""
        self.edge: Attributes | None = None
        self.nodes: list[str] = []
        """The ids of the open nodes. A node may hold others."""

    def start(self, name: str, attributes: Attributes) -> None:
        if name == "edge":
            self.required(attributes, "source")
            self.required(attributes, "target")
            self.edge = attributes
            if "weight" in attributes:
                self.collector.weigh_one_by_default()
        elif name == "attvalue":
            key = attributes.get("for") or attributes.get("id", "")
            self._add_value(key, attributes.get("value", ""))
        elif name == "node":
            self.nodes.append(self.required(attributes, "id"))
            self.collector.add_vertex(attributes.pop("id"), attributes)
        elif name == "position" and self.nodes:
            self.collector.describe_vertex(self.nodes[-1], attributes)
        elif name == "attributes":
            self.attribute_class = attributes.get("class", "")
        elif name == "attribute":
            key = self.required(attributes, "id")
            self.title = self.titles[self.attribute_class, key] = attributes.get("title", key)
        elif name == "default":
            self.gather_text()
        elif name == "graph":
            self.edge_type = attributes.get("defaultedgetype", self.edge_type)
            if attributes.get("mode") == "dynamic":
                self.collector.notices.append(ALL_TIMES)

    def end(self, name: str, text: str) -> None:
        if name == "default" and self.attribute_class == "edge":
            self.collector.defaults[self.title] = text
        elif name == "node":
            self.nodes.pop()
        elif name == "edge" and (edge := self.edge) is not None:
            u, v, kind = edge.pop("source"), edge.pop("target"), edge.pop("type", self.edge_type)
            # A leading blank has kept the names of attvalues apart from source, target and type.
            values = {key.removeprefix(" "): value for key, value in edge.items()}
            self.collector.add_edge(u, v, kind == "directed", values)
            self.edge = None

    def _add_value(self, key: str, value: str) -> None:
        if self.edge is not None:
            self.edge[f" {self.titles.get(('edge', key), key)}"] = value
        elif self.nodes:
            title = self.titles.get(("node", key), key)
            self.collector.describe_vertex(self.nodes[-1], {title: value})
