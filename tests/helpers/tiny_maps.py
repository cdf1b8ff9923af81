"""Small OpenStreetMap files, written from a few lines each."""

from dataclasses import dataclass, field
from xml.sax.saxutils import quoteattr

import pathoracle_cli as pathoracle

# From 1 to 4, the short way is the first, and passes 2 and 3. The other also passes 12 and 13.
DETOUR = [("1 2", ""), ("3 4", ""), ("2 12 13 3", "")]


def tags_of(text):
    """Parse tags that are written as `highway=path, name=Rua Nova`."""
    return dict(tag.split("=", 1) for tag in text.split(", ") if tag)


@dataclass
class TinyMap:
    """A map on a grid at the equator, with steps of about 111 m. Node 23 is in row 2, column 3.

    A way is (nodes, tags). Ways are numbered from 1, and are residential unless they say otherwise.
    A relation is (tags, members), with members such as `from=w1 via=n2 to=w3`.
    """

    ways: list
    relations: list = field(default_factory=list)
    node_tags: dict = field(default_factory=dict)
    missing: tuple = ()
    positions: dict = field(default_factory=dict)
    """Longitudes and latitudes, for nodes that are not on the grid."""

    def position(self, node):
        row, column = divmod(abs(node), 10)
        return self.positions.get(node, (column / 1000, row / 1000))

    def nodes_of(self, way):
        return list(map(int, self.ways[way - 1][0].split()))

    def node_elements(self):
        used = {node for way in range(1, len(self.ways) + 1) for node in self.nodes_of(way)}
        for node in sorted(used - set(self.missing)):
            lon, lat = self.position(node)
            tags = _tag_elements(tags_of(self.node_tags.get(node, "")))
            yield f'<node id="{node}" version="1" lat="{lat:.7f}" lon="{lon:.7f}">{tags}</node>'

    def way_elements(self):
        for way, (_, text) in enumerate(self.ways, 1):
            tags = tags_of(text)
            tags = tags if "route" in tags else {"highway": "residential"} | tags
            nodes = "".join(f'<nd ref="{node}"/>' for node in self.nodes_of(way))
            yield f'<way id="{way}" version="1">{nodes}{_tag_elements(tags)}</way>'

    def relation_elements(self):
        for number, (text, members) in enumerate(self.relations, 1):
            inside = _tag_elements({"type": "restriction"} | tags_of(text))
            for role, member in (word.split("=") for word in members.split()):
                kind = "node" if member[0] == "n" else "way"
                inside += f'<member type="{kind}" ref="{member[1:]}" role="{role}"/>'
            yield f'<relation id="{number}" version="1">{inside}</relation>'

    def xml(self):
        return document([*self.node_elements(), *self.way_elements(), *self.relation_elements()])

    def write(self, folder):
        (folder / "map.osm").write_text(self.xml(), encoding="utf-8")
        return folder / "map.osm"

    def build(self, folder, **options):
        """Build and open an index of the map. `notices` then has its notices as one text."""
        report = pathoracle.build(self.write(folder), folder / "map.oracle", **options)
        self.notices = "\n".join(report.notices)
        return pathoracle.open_index(folder / "map.oracle")


def document(elements, root='<osm version="0.6">'):
    return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', root, *elements, "</osm>", ""])


def _tag_elements(tags):
    return "".join(f"<tag k={quoteattr(k)} v={quoteattr(v)}/>" for k, v in tags.items())
