"""Writes a folder of golden files for a new format version: python formats/make_golden.py FOLDER"""

import json
import random
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

from pathoracle_cli import open_index

KEEP = "--keep street,row"
MAP, TWO_WAY_MAP = f"strip.osm {KEEP}", f"strip.osm --undirected {KEEP}"
TURNS = f"one-way.csv --directed --weight seconds --turns one-way.turns {KEEP}"
# The graph and the options of each index. All but the last two have `facts.multigraph`, and so the
# newest version. Of those two, one has the sections which a reader of version 2 passes over, and
# the other has more gateways than that version allows.
INDEXES = {
    "multilevel": f"{TWO_WAY_MAP} --landmarks 6",
    "basic": f"{TWO_WAY_MAP} --oracle basic --landmarks 40",
    "loglog": f"{TWO_WAY_MAP} --oracle loglog --tuning paper",
    "spanner": f"{TWO_WAY_MAP} --oracle spanner -k 2 --landmarks 6",
    "alpha-beta": f"{TWO_WAY_MAP} --oracle alpha-beta --unweighted --landmarks 6",
    "pairs": f"{TWO_WAY_MAP} --oracle pairs --pairs strip.pairs",
    "thorup-zwick": f"{TWO_WAY_MAP} --oracle thorup-zwick -k 3",
    "table-car": f"{MAP} --landmarks 12",
    "table-foot": f"{MAP} --profile foot --landmarks 12",
    "table-turns": f"{TURNS} --landmarks 12 --compress none",
    "table-coordinates": f"{TURNS} --coordinates one-way.places --landmarks 12",
    "labels-bike": f"{MAP} --profile bike --weight metres --landmarks 40",
    "search-turns": f"{TURNS} --landmarks 40",
    "search-unweighted": f"{MAP} --unweighted",
    "table-changes": f"{MAP} --changes strip.changes --landmarks 12",
    "table-layer": f"strip.geojson --directed --tolerance 1 {KEEP} --landmarks 12",
    "table-parallels": f"one-way.csv --directed {KEEP} --changes strip.changes --landmarks 12",
    "multilevel-gateways": f"one-way.csv --undirected {KEEP} --gateways 8 --landmarks 12",
}
# So small a graph would always get a table. This script is the command with one top metric forced.
FORCED = """
import functools, sys
from pathoracle_cli import __main__
from pathoracle_cli.building import pipeline
pipeline.Constants = functools.partial(pipeline.Constants, top_metrics=(sys.argv.pop(1),))
__main__.main()
"""
FORCED_RULES = {"labels": "labels", "search": "core-search"}
WIDTH, LENGTH = 5, 80
KEPT = ["--sum", "row", "--along", "street"]
ONE_WAY = "no", "no", "no", "no", "yes", "-1"
RESTRICTIONS = "no_left_turn", "no_left_turn", "only_left_turn"


def write_graphs(folder: Path) -> None:
    """Write a strip too long for a search to cross, with a loop, a parallel and a lone edge."""
    chance, n = random.Random(1), WIDTH * LENGTH
    edges = [(v, v + 1) for v in range(n) if (v + 1) % WIDTH]
    edges += [(v, v + WIDTH) for v in range(n - WIDTH)] + [(n, n + 1), (7, 7), (11, 12)]
    pairs = [sorted(chance.sample(range(n), 2)) for _ in range(24)] + [[0, n], [n + 1, n], [7, 7]]
    pairs += [[u, u + 2 * WIDTH + 1] for u in range(3, n, n // 4)]
    # These turns go along the strip and then across it, at once or after one more edge.
    starts = range(1, n - 2 * WIDTH, 2 * WIDTH)
    turns = [[*range(u, u + chance.choice([2, 3]) * WIDTH, WIDTH)] for u in starts]
    turns = [[*turn, turn[-1] + 1] for turn in turns]
    pairs += [[turn[0], turn[-1]] for turn in turns[:6]]
    files = {
        "strip.osm": map_lines(edges, turns, chance),
        "strip.geojson": [layer_text()],
        "strip.changes": ["street,factor", "Rua 2,1.5", "Rua 3,0.25", "Rua 9,inf"],
        "strip.pairs": [f"{u} {v}" for u, v in pairs],
        "one-way.csv": ["source,target,seconds,oneway,street"],
        "one-way.turns": [",".join(f"é {v}" for v in turn) for turn in turns],
        "one-way.pairs": [f"é {u},é {v}" for u, v in pairs],
    }
    files["one-way.csv"] += [
        f"é {u},é {v},{chance.randrange(900) / 10},{chance.choice(ONE_WAY)},Rua {u // 40}"
        for u, v in edges
    ]
    files["one-way.places"] = ["id,lat,lon"]
    files["one-way.places"] += [
        f"é {v},{v // WIDTH / 1000},{-(v % WIDTH) / 1000}" for v in range(n + 2)
    ]
    points = [
        f"geo:{chance.uniform(0, 0.08):.5f},{chance.uniform(-0.005, 0):.5f}" for _ in range(13)
    ]
    files["points.pairs"] = [f"{u} {v}" for u, v in pairwise(points)]
    for name, lines in files.items():
        (folder / name).write_text("\n".join([*lines, ""]), encoding="utf-8")


def layer_text() -> str:
    """Return the strip as GeoJSON: long lines that cross, and one that just misses a corner."""
    corners = [[(-x / 1000, y / 1000) for x in range(WIDTH)] for y in range(LENGTH)]
    lines = [*corners, *zip(*corners, strict=True), [(2e-6, 0), (1e-3, 0)], [(1e-3, 0), (2e-3, 0)]]
    features = [
        {
            "type": "Feature",
            "properties": {"street": f"Rua {i // 8}", "oneway": ONE_WAY[i % len(ONE_WAY)]},
            "geometry": {"type": "LineString", "coordinates": line},
        }
        for i, line in enumerate(lines)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def map_lines(
    edges: list[tuple[int, int]], turns: list[list[int]], chance: random.Random
) -> list[str]:
    """Return the lines of an OpenStreetMap file, in which each edge is a way with one bend."""

    def tags(**values: object) -> str:
        return "".join(f'<tag k="{key}" v="{value}"/>' for key, value in values.items())

    def node(number: int, beside: int, inside: str = "") -> str:
        lat, lon = (f"{(x + chance.random() / 2) / 1000:.7f}" for x in divmod(beside, WIDTH))
        return f'<node id="{number}" lat="{lat}" lon="-{lon}">{inside}</node>'

    vertices = sorted({v for edge in edges for v in edge})
    lines = [node(v, v, tags(barrier="bollard") if v % 97 == 50 else "") for v in vertices]
    for way, (u, v) in enumerate(edges):
        own = tags(highway="residential", oneway=chance.choice(ONE_WAY), street=f"Rua {u // 40}")
        own += chance.choice([tags(access="destination"), tags(tunnel="yes"), *[""] * 20])
        nodes = "".join(f'<nd ref="{x}"/>' for x in (u, -1 - way, v))
        lines += [node(-1 - way, u), f'<way id="{way}">{nodes}{own}</way>']
    for relation, turn in enumerate(turns):
        first, *vias, last = (("way", edges.index(step)) for step in pairwise(turn))
        roles = {"from": first, "via": vias[0] if vias else ("node", turn[1]), "to": last}
        inside = "".join(
            f'<member type="{x}" ref="{i}" role="{r}"/>' for r, (x, i) in roles.items()
        )
        inside += tags(type="restriction", restriction=chance.choice(RESTRICTIONS))
        lines.append(f'<relation id="{relation}">{inside}</relation>')
    return ['<osm version="0.6">', *lines, "</osm>"]


def main(folder: Path) -> None:
    folder.mkdir(parents=True)
    write_graphs(folder)
    command, listing = [sys.executable, "-m", "pathoracle_cli"], ""
    for name, words in INDEXES.items():
        graph, index = words.split()[0], f"{name}.oracle"
        rule = FORCED_RULES.get(name.partition("-")[0])
        builder = [sys.executable, "-c", FORCED, rule] if rule else command
        subprocess.run([*builder, "build", *words.split(), "-qo", index], cwd=folder, check=True)
        batch = (folder / graph).with_suffix(".pairs").read_bytes()
        query = [*command, "query", index, *KEPT]
        rows = subprocess.check_output(query, input=batch, cwd=folder)
        (folder / f"{name}.tsv").write_bytes(rows)
        facts = open_index(folder / index).inspect()
        if facts["coordinates"] and facts["stored_edges"] == facts["edges"]:
            batch = (folder / "points.pairs").read_bytes()
            rows = subprocess.check_output([*query, "--output-format=csv"], input=batch, cwd=folder)
            (folder / f"{name}.csv").write_bytes(rows)
        listing += f"{index} {words}\n"
    (folder / "contents.txt").write_text(listing, encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
