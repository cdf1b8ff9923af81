"""GraphML, as OSMnx, NetworkX, igraph, Gephi and yEd write it."""

from __future__ import annotations

from typing import NamedTuple

from pathoracle_cli.readers.graphs.attributes.collector import CRS, KEY, AttributeCollector
from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.source import Source
from pathoracle_cli.readers.stream.xml import Attributes, XmlReader, encoding_of, has_root

# yEd has the text that it shows among the graphics of a node or an edge, in these elements.
_SHOWN_TEXT = "NodeLabel", "EdgeLabel", "Label.Text"


def recognise(start: bytes) -> bool:
    return has_root(start, "graphml")


def read(source: Source, options: ReadOptions) -> Edges:
    reader = _GraphmlReader(source, options)
    reader.parse(source.read, reader.collector.begin_piece)
    return reader.collector.finish("GraphML")


class _Element(NamedTuple):
    """A node or an edge that has been opened."""

    own: Attributes
    """The attributes of the element's own tag."""
    data: Attributes


class _GraphmlReader(XmlReader):
    def __init__(self, source: Source, options: ReadOptions) -> None:
        super().__init__(source.name, encoding_of(source, options.encoding))
        self.collector = AttributeCollector(source.name, options)
        self.key_names: dict[str, dict[str, str]] = {"node": {}, "edge": {}, "graph": {}}
        self.key = ""
        self.graphs = 0
        # A node or an edge may hold a graph of its own, so these two are stacks.
        self.one_way: list[bool] = []
        self.elements: list[_Element] = []

    def start(self, name: str, attributes: Attributes) -> None:
        parent = self.open_elements[-2] if len(self.open_elements) > 1 else ""
        if name in ("data", "default") and parent in ("edge", "key"):
            self.key = attributes.get("key", self.key)
            self.gather_text()
        elif name == "data" and parent == "node":
            self.key = attributes.get("key", "")
            if self.collector.wants_of_vertices(self.key_names["node"].get(self.key, self.key)):
                self.gather_text()
        elif name == "data" and parent == "graph":
            self.key = attributes.get("key", "")
            if self._is_crs:
                self.gather_text()
        elif name == "edge" and parent == "graph":
            self.required(attributes, "source")
            self.required(attributes, "target")
            self.elements.append(_Element(attributes, {}))
        elif name == "node" and parent == "graph":
            self.collector.add_vertex(self.required(attributes, "id"))
            self.elements.append(_Element(attributes, {}))
        elif name in _SHOWN_TEXT:
            self.gather_text()
        elif name == "key":
            self.key = self.required(attributes, "id")
            for owner, names in self.key_names.items():
                if attributes.get("for", "all") in (owner, "all"):
                    names[self.key] = attributes.get("attr.name", self.key)
            if self._is_crs:
                self.collector.expect_crs()
        elif name == "graph":
            self.one_way.append(attributes.get("edgedefault") != "undirected")
            self.graphs += parent == "graphml"
            if self.graphs > 1:
                raise self.error("a second graph starts here. Save each in a file of its own.")
        elif name == "hyperedge":
            raise self.error("a hyperedge is no edge of a graph. Replace it by edges.")

    def end(self, name: str, text: str) -> None:
        parent = self.open_elements[-1] if self.open_elements else ""
        if name == "data" and self.elements and (parent == "edge" or (parent == "node" and text)):
            self.elements[-1].data[self.key_names[parent].get(self.key, self.key)] = text
        elif name == "data" and parent == "graph" and self._is_crs:
            self.collector.crs = text.strip() or None
        elif name == "edge" and parent == "graph":
            self._add_edge(self.elements.pop())
        elif name == "node" and parent == "graph":
            node = self.elements.pop()
            self.collector.describe_vertex(node.own["id"], node.data)
        elif name in _SHOWN_TEXT and self.elements and text.strip():
            self.elements[-1].data.setdefault("label", text.strip())
        elif name == "default" and parent == "key" and self.key in self.key_names["edge"]:
            self.collector.defaults[self.key_names["edge"][self.key]] = text
        elif name == "graph":
            self.one_way.pop()

    @property
    def _is_crs(self) -> bool:
        return self.key_names["graph"].get(self.key) == CRS

    def _add_edge(self, edge: _Element) -> None:
        said = edge.own.get("directed")
        one_way = self.one_way[-1] if said is None else said in ("true", "1")
        if "id" in edge.own:
            # NetworkX writes the keys of a MultiGraph's edges as their ids.
            for name in "id", KEY:
                edge.data.setdefault(name, edge.own["id"])
        self.collector.add_edge(edge.own["source"], edge.own["target"], one_way, edge.data)
