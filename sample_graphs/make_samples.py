"""Makes the sample graphs and their query files. The seeds are fixed, and all names are made up.

python sample_graphs/make_samples.py [FOLDER]
"""

from __future__ import annotations

import itertools
import json
import math
import random
import sys
from pathlib import Path

WIDTH, HEIGHT = 80, 52
BRIDGES = 13, 41, 66
PLACES = {
    (9, 15): "Old Mill",
    (21, 34): "Harbour",
    (40, 12): "Town Hall",
    (44, 40): "Station",
    (72, 8): "Hospital",
    (70, 46): "Stadium",
    (4, 47): "Lighthouse",
    (57, 20): "Market",
    (42, 14): "Library",
    (28, 3): "Observatory",
}
CLINICS = {"Mill": (14.4, 11.3), "Quay": (30.5, 38.2), "Market": (60.3, 17.6)}
# Only the map has these. A restriction names the sides of its from way and its to way.
ROUNDABOUT, BOLLARD = (48, 39), (9, 14)
BANNED_TURNS = {
    (13, 15): ("no_left_turn", "west", "north"),
    (41, 15): ("no_right_turn", "south", "east"),
    (55, 15): ("only_straight_on", "west", "east"),
    (62, 9): ("no_u_turn", "west", "west"),
}
# The corners of each tram line. The last one stops just short of the first.
TRAMS = {
    "Bridge line": [(41, 3), (41, 15), (41, 27), (41, 39)],
    "South line": [(9, 15), (27, 15), (27, 9), (41, 15), (57, 15), (72, 8)],
    "Harbour line": [(21, 34), (21, 39), (40.995, 33)],
}
COMPASS = {"east": (1, 0), "north": (0, 1), "west": (-1, 0), "south": (0, -1)}
GRAPHML = "http://graphml.graphdrawing.org/xmlns"
DEGREES = 80 / 111_320  # from one corner to the next
Corner = tuple[int, int]
Point = tuple[float, float]

FIRST_NAMES = (
    "Ada Bo Cyra Dov Eli Faye Gus Hana Ivo Jun Kit Lena Milo Nia Otto Pia Quin Rui Søren Zoë"
)
LAST_NAMES = (
    "Alder Birch Cedar Dogwood Elm Fir Gorse Hazel Ivy Juniper Kapok Larch Maple Nettle Oak "
    "Pine Quince Rowan Sorrel Thyme Umbel Vetch Willow Yarrow Yew Aspen Beech Clover Dill Fern"
)
ISLANDS = {"Puffin": 9, "Seal": 7, "Gannet": 6, "Otter": 4, "Tern": 2}


def river(x: float) -> float:
    return 25 + 5 * math.sin(x / 9) + 2 * math.sin(x / 3.7)


def town() -> tuple[dict[str, Point], list[tuple[str, str, int]]]:
    """A grid of streets with a river through it: where each corner is, and lengths in metres."""
    chance = random.Random(1)
    where = {
        (x, y): (x + chance.uniform(-0.3, 0.3), y + chance.uniform(-0.3, 0.3))
        for x, y in itertools.product(range(WIDTH), range(HEIGHT))
        if abs(y - river(x)) > 1.3
    }
    streets: list[tuple[Corner, Corner]] = []
    for x, y in where:
        for other, is_avenue in ((x + 1, y), y % 6 == 3), ((x, y + 1), x % 7 == 6):
            is_needed = is_avenue or (x, y) in PLACES or other in PLACES
            if other in where and (chance.random() < 0.8 or is_needed):
                streets.append(((x, y), other))
    for x in BRIDGES:
        banks = [y for y in range(HEIGHT) if (x, y) in where]
        streets += [((x, a), (x, b)) for a, b in itertools.pairwise(banks) if b > a + 1]

    def name(corner: Corner) -> str:
        return (
            PLACES.get(corner)
            or f"{chr(65 + corner[1] // 26)}{chr(65 + corner[1] % 26)}{corner[0]}"
        )

    edges = [(name(a), name(b), round(80 * math.dist(where[a], where[b]))) for a, b in streets]
    return {name(corner): point for corner, point in where.items()}, edges


def one_way_town() -> list[tuple[str, str, float, int, str, str]]:
    """The same town for cars: (from, to, seconds, metres, street, oneway).

    Avenues are faster. In the centre the other streets are one-way, in alternate directions.
    """
    where, edges = town()
    rows = []
    for a, b, metres in edges:
        (x, y), (_, other_y) = (map(round, where[corner]) for corner in (a, b))
        number, kind = (y, "Street") if y == other_y else (x, "Lane")
        is_avenue = y % 6 == 3 if y == other_y else x % 7 == 6
        street = f"Avenue {number}{kind[0]}" if is_avenue else f"{kind} {number}"
        is_central = 28 <= x < 58 and 5 <= y < 20 and not is_avenue
        oneway = ("yes", "-1")[number % 2] if is_central else "no"
        rows.append((a, b, round(metres / (14 if is_avenue else 8), 1), metres, street, oneway))
    return rows


def street_map() -> str:
    """The town's centre as OSMnx would save it, on a spot of open sea."""
    where, _ = town()
    inside = {name: p for name, p in where.items() if 30 <= p[0] < 56 and 4 <= p[1] < 19}
    number = {name: i for i, name in enumerate(inside, 1)}
    keys = {"x": "node", "y": "node", "length": "edge", "travel_time": "edge", "name": "edge"}
    keys |= {"oneway": "edge", "crs": "graph"}
    lines = ['<?xml version="1.0" encoding="utf-8"?>', f'<graphml xmlns="{GRAPHML}">']
    lines += [
        f'<key id="{k}" for="{v}" attr.name="{k}" attr.type="string"/>' for k, v in keys.items()
    ]
    lines += ['<graph edgedefault="directed">', '<data key="crs">epsg:4326</data>']

    def data(**values: object) -> str:
        return "".join(f'<data key="{key}">{value}</data>' for key, value in values.items())

    for name, (x, y) in inside.items():
        place = data(x=f"{x * DEGREES:.6f}", y=f"{y * DEGREES:.6f}")
        lines.append(f'<node id="{number[name]}">{place}</node>')
    for a, b, seconds, metres, street, oneway in one_way_town():
        if a in inside and b in inside:
            values = data(length=metres, travel_time=seconds, name=street, oneway=oneway != "no")
            for u, v in {"yes": [(a, b)], "-1": [(b, a)], "no": [(a, b), (b, a)]}[oneway]:
                lines.append(
                    f'<edge source="{number[u]}" target="{number[v]}" id="0">{values}</edge>'
                )
    return "\n".join([*lines, "</graph>", "</graphml>", ""])


def node_id(corner: Corner) -> int:
    """Such as 14012 for the corner 40 along and 12 up."""
    return 10_000 + 100 * corner[0] + corner[1]


def osm_ways() -> list[tuple[list[Corner], dict[str, str]]]:
    """The town's streets as a mapper would draw them: a way goes on for as long as its tags do."""
    corner = {name: (round(x), round(y)) for name, (x, y) in town()[0].items()}
    ways: list[tuple[list[Corner], dict[str, str]]] = []
    open_ends: dict[tuple[Corner, str], list[Corner]] = {}
    for a, b, _, _, street, oneway in one_way_town():
        start, end = corner[a], corner[b]
        tags = {"highway": "residential", "name": street}
        if street.startswith("Avenue"):
            tags |= {"highway": "secondary", "maxspeed": "60"}
        tags |= {} if oneway == "no" else {"oneway": oneway}
        tags |= {"bridge": "yes"} if end[1] > start[1] + 1 else {}
        # A restriction needs its ways to end at the junction.
        if start in (*BANNED_TURNS, ROUNDABOUT) or (start, str(tags)) not in open_ends:
            ways.append((open_ends.setdefault((end, str(tags)), [start, end]), tags))
        else:
            open_ends[end, str(tags)] = open_ends.pop((start, str(tags)))
            open_ends[end, str(tags)].append(end)
    return ways


def osm_map() -> str:
    """The whole town in OpenStreetMap's XML, on the same spot of open sea."""
    where, corners_and_tags = town()[0], osm_ways()
    points = {node_id((round(x), round(y))): (x, y) for x, y in where.values()}
    node_tags = {node_id(corner): {"name": name} for corner, name in PLACES.items()}
    node_tags[node_id(BOLLARD)] = {"barrier": "bollard"}
    ways = [(list(map(node_id, corners)), tags) for corners, tags in corners_and_tags]

    # A ring of four new nodes takes the place of one junction, and each arm ends at one of those.
    (x, y), centre = points.pop(node_id(ROUNDABOUT)), node_id(ROUNDABOUT)
    ring = {}
    for node, (east, north) in enumerate(COMPASS.values(), 1):
        points[node] = x + east / 4, y + north / 4
        ring[node_id((ROUNDABOUT[0] + east, ROUNDABOUT[1] + north))] = node
    for nodes, _ in ways:
        for end, neighbour in (0, 1), (-1, -2):
            nodes[end] = ring[nodes[neighbour]] if nodes[end] == centre else nodes[end]
    ways.append(([1, 2, 3, 4, 1], {"highway": "secondary", "junction": "roundabout"}))

    def way_from(corner: Corner, side: str) -> int:
        east, north = COMPASS[side]
        step = [node_id(corner), node_id((corner[0] + east, corner[1] + north))]
        return next(i for i, (x, _) in enumerate(ways, 1) if step in (x[:2], x[:-3:-1]))

    def element(kind: str, attributes: str, children: str, tags: dict[str, str]) -> str:
        children += "".join(f'<tag k="{key}" v="{value}"/>' for key, value in tags.items())
        return f"<{kind} {attributes}" + (f">{children}</{kind}>" if children else "/>")

    lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">']
    for node in sorted({node for nodes, _ in ways for node in nodes}):
        place = f'lat="{points[node][1] * DEGREES:.7f}" lon="{points[node][0] * DEGREES:.7f}"'
        lines.append(element("node", f'id="{node}" {place}', "", node_tags.get(node, {})))
    for way, (nodes, tags) in enumerate(ways, 1):
        lines.append(
            element("way", f'id="{way}"', "".join(f'<nd ref="{x}"/>' for x in nodes), tags)
        )
    for relation, (corner, (kind, start, end)) in enumerate(BANNED_TURNS.items(), 1):
        members = (
            f'<member type="way" ref="{way_from(corner, start)}" role="from"/>'
            f'<member type="node" ref="{node_id(corner)}" role="via"/>'
            f'<member type="way" ref="{way_from(corner, end)}" role="to"/>'
        )
        tags = {"type": "restriction", "restriction": kind}
        lines.append(element("relation", f'id="{relation}"', members, tags))
    return "\n".join([*lines, "</osm>", ""])


def degrees_at(x: float, y: float) -> tuple[str, str]:
    """The latitude, and the longitude."""
    return f"{y * DEGREES:.5f}", f"{x * DEGREES:.5f}"


def houses() -> list[tuple[object, ...]]:
    chance = random.Random(4)
    places = ((chance.uniform(0, WIDTH - 1), chance.uniform(0, HEIGHT - 1)) for _ in range(200))
    on_land = [(x, y) for x, y in places if abs(y - river(x)) > 3]
    return [(f"H{number}", *degrees_at(*place)) for number, place in enumerate(on_land, 1)]


def trams() -> str:
    """A layer of lines in GeoJSON, with a feature on each line of text."""
    features = (
        {
            "type": "Feature",
            "properties": {"name": name},
            "geometry": {
                "type": "LineString",
                "coordinates": [[round(x * DEGREES, 7), round(y * DEGREES, 7)] for x, y in corners],
            },
        }
        for name, corners in TRAMS.items()
    )
    listed = ",\n".join(map(json.dumps, features))
    return f'{{"type": "FeatureCollection", "features": [\n{listed}\n]}}\n'


def friends() -> list[tuple[str, str]]:
    """Newcomers befriend the popular, and then a friend of that friend."""
    chance = random.Random(2)
    people = [f"{a} {b}" for a, b in itertools.product(FIRST_NAMES.split(), LAST_NAMES.split())]
    chance.shuffle(people)
    circle: dict[str, list[str]] = {people[0]: [people[1]], people[1]: [people[0]]}
    edges = [(people[0], people[1])]
    for person in people[2:]:
        friend = chance.choice(chance.choice(edges))
        circle[person] = []
        for other in dict.fromkeys([friend, chance.choice(circle[friend])]):
            edges.append((person, other))
            circle[person].append(other)
            circle[other].append(person)
    return edges


def islands() -> list[tuple[str, str, float]]:
    """A coastal path round each island, with a few ways across it, in kilometres."""
    chance, edges = random.Random(3), []
    for island, size in ISLANDS.items():
        ring = [(i, (i + 1) % size) for i in range(size if size > 2 else 1)]
        for a, b in ring + [(i, i + size // 2) for i in range(size // 3)]:
            edges.append((f"{island}-{a + 1}", f"{island}-{b + 1}", chance.randint(4, 60) / 10))
    return edges


def write_samples(folder: Path) -> None:
    def write(name: str, separator: str, rows: list[tuple[object, ...]]) -> None:
        lines = (separator.join(map(str, row)) + "\n" for row in rows)
        (folder / name).write_text("".join(lines), encoding="utf-8")

    places = list(PLACES.values())
    trips = [*itertools.pairwise(places), ("Town Hall", "Library")]
    write("riverton.csv", ",", [("from", "to", "metres"), *town()[1]])
    write("riverton-pairs.csv", ",", [("from", "to"), *trips])
    header = "from", "to", "seconds", "metres", "street", "oneway"
    write("riverton-driving.csv", ",", [header, *one_way_town()])
    write("riverton-homes.txt", ",", [(place,) for place in ("Old Mill", "Town Hall", "Stadium")])
    write("riverton-shops.txt", ",", [(place,) for place in ("Market", "Harbour", "Station")])
    write("riverton-houses.csv", ",", [("id", "lat", "lon"), *houses()])
    clinics = [(f"{name} clinic", *degrees_at(*corner)) for name, corner in CLINICS.items()]
    write("riverton-clinics.csv", ",", [("name", "lat", "lon"), *clinics])
    (folder / "riverton-centre.graphml").write_text(street_map(), encoding="utf-8")
    (folder / "riverton.osm").write_text(osm_map(), encoding="utf-8")
    (folder / "riverton-trams.geojson").write_text(trams(), encoding="utf-8")
    write("friends.tsv", "\t", [("source", "target"), *friends()])
    write(
        "friends-pairs.tsv",
        "\t",
        [("Ada Alder", "Zoë Fern"), ("Søren Oak", "Kit Yarrow"), ("Nia Thyme", "Gus Gorse")],
    )
    write("islands.txt", " ", [("# Footpaths on five islands, in kilometres",), *islands()])
    write(
        "islands-pairs.txt",
        " ",
        [("Puffin-1", "Puffin-7"), ("Seal-2", "Seal-6"), ("Otter-1", "Tern-2")],
    )


if __name__ == "__main__":
    write_samples(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent)
