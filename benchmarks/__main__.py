"""make bench [GRAPHS=folder] [MAP=file] [PARTS="peers growth"]

Prints a table for each part, and leaves the rows as JSON, and a plot, in build/bench.
"""

from __future__ import annotations

import json
import tempfile
from pathlib import Path

import click

from benchmarks import graphs, report
from benchmarks.parts import PARTS
from benchmarks.subjects import Subject, in_folder

RESULTS = Path("build/bench")
SAMPLE_MAP = Path("sample_graphs/riverton.osm")


def generated(scratch: Path) -> list[Subject]:
    roads = graphs.write_roads(scratch / "road-like.txt", 250_000)
    town = graphs.write_roads(scratch / "town.txt", 40_000)
    places = graphs.write_coordinates(scratch / "places.csv", 40_000).name
    return [
        Subject("road-like", roads, roads=True),
        Subject("town", town, coordinates=places, radius=1500),
        Subject("social", graphs.write_social(scratch / "social.txt", 50_000)),
    ]


@click.command(help=__doc__)
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
@click.option("--graphs", "folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--map", "extract", type=click.Path(exists=True, path_type=Path), default=SAMPLE_MAP)
def main(parts: tuple[str, ...], folder: Path | None, extract: Path) -> None:
    RESULTS.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        subjects = in_folder(folder) if folder else generated(scratch)
        the_map = [Subject(extract.name.partition(".")[0], extract)]
        for part in parts or [part for part in PARTS if part not in ("huge", "vast")]:
            rows = []
            own = the_map if part in ("osrm", "maps", "points", "flows") else subjects
            for row in PARTS[part](own, scratch):
                rows.append(row)
                click.echo(json.dumps(row), err=True)
                (RESULTS / f"{part}.json").write_text(json.dumps(rows, indent=1))
            click.echo(f"\n## {part}: {PARTS[part].__doc__}\n\n{report.table(rows)}")
            if part == "peers":
                report.plot_peers(rows, RESULTS / "peers.png")


main()
