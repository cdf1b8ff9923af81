"""GraphML, as OSMnx, NetworkX, igraph, Gephi and yEd write it. A vertex is called by its id."""

from __future__ import annotations

from pathoracle_cli.options import ReadOptions
from pathoracle_cli.readers.edges import Edges
from pathoracle_cli.readers.network import Network
from pathoracle_cli.readers.stream.source import Source
from pathoracle_cli.readers.stream.xml import Attributes, XmlReader, has_root


def recognise(start: bytes) -> bool:
    return has_root(start, "graphml")


def read(source: Source, options: ReadOptions) -> Edges:
    reader = _GraphmlReader(source, options)
    reader.parse()
    return reader.network.finish("GraphML")


class _GraphmlReader(XmlReader):
    def __init__(self, source: Source, options: ReadOptions) -> None:
        super().__init__(source, options.encoding)
        self.network = Network(source.name, options)
        self.edge_keys: dict[str, str] = {}
        self.key = ""
        self.graphs = 0
        # A node or an edge may hold a graph of its own, so these two are stacks.
        self.one_way: list[bool] = []
        self.edges: list[tuple[str, str, bool, Attributes]] = []

    def start(self, name: str, attributes: Attributes) -> None:
        parent = self.open_elements[-2] if len(self.open_elements) > 1 else ""
        if name in ("data", "default") and parent in ("edge", "key"):
            self.key = attributes.get("key", self.key)
            self.gather_text()
        elif name == "edge" and parent == "graph":
            u, v = self.required(attributes, "source"), self.required(attributes, "target")
            said = attributes.get("directed")
            one_way = self.one_way[-1] if said is None else said in ("true", "1")
            self.edges.append(
                (u, v, one_way, {"id": attributes["id"]} if "id" in attributes else {})
            )
        elif name == "node" and parent == "graph":
            self.network.add_vertex(self.required(attributes, "id"))
        elif name == "key":
            self.key = self.required(attributes, "id")
            if attributes.get("for", "all") in ("edge", "all"):
                self.edge_keys[self.key] = attributes.get("attr.name", self.key)
        elif name == "graph":
            self.one_way.append(attributes.get("edgedefault") != "undirected")
            self.graphs += parent == "graphml"
            if self.graphs > 1:
                raise self.error("a second graph starts here. Save each in a file of its own.")
        elif name == "hyperedge":
            raise self.error("a hyperedge is no edge of a graph. Replace it by edges.")

    def end(self, name: str, text: str) -> None:
        parent = self.open_elements[-1] if self.open_elements else ""
        if name == "data" and parent == "edge" and self.edges:
            self.edges[-1][3][self.edge_keys.get(self.key, self.key)] = text
        elif name == "edge" and parent == "graph":
            self.network.add_edge(*self.edges.pop())
        elif name == "default" and parent == "key" and self.key in self.edge_keys:
            self.network.defaults[self.edge_keys[self.key]] = text
        elif name == "graph":
            self.one_way.pop()
