"""pathoracle build"""

from __future__ import annotations

import time
from typing import Any

import click

from pathoracle_cli.commands.summary import (
    edge_summary,
    graph_summary,
    oracle_summary,
    paths_summary,
    size_summary,
)
from pathoracle_cli.commands.terminal import (
    FILE,
    aligned,
    progress_bars,
    quiet_option,
    say,
    threads_option,
)
from pathoracle_cli.errors import printable
from pathoracle_cli.options import (
    COMPRESSIONS,
    DECIMALS,
    FORMATS,
    ORACLES,
    PROFILES,
    SEPARATORS,
    TUNINGS,
)


@click.command(short_help="Build an index of a graph.")
@click.argument("graph", type=FILE)
@click.option(
    "-o", "--output", type=FILE, required=True, metavar="INDEX", help="The file to write."
)
@click.option(
    "--oracle",
    type=click.Choice(list(ORACLES)),
    help="exact gives shortest paths; multilevel, near-shortest ones from a smaller index.  "
    "[default: multilevel, or exact with --directed or a map]",
)
@click.option(
    "--tuning",
    type=click.Choice(TUNINGS),
    help="paper is the oracle as printed; practical finds far shorter paths.  [default: practical]",
)
@click.option("--levels", type=int, metavar="H", help="Levels of landmarks.  [default: 2]")
@click.option(
    "-k", type=int, metavar="K", help="A larger K gives a smaller index, and longer paths."
)
@click.option("--epsilon", type=float, metavar="E", help="For alpha-beta: α ≤ 1 + E.  [default: 1]")
@click.option(
    "--landmarks",
    type=int,
    metavar="N",
    help="Top-level landmarks: more give a larger index, and shorter paths or, with exact, faster "
    "ones.  [default: by the graph's size]",
)
@click.option(
    "--gateways",
    type=int,
    metavar="N",
    help="Landmarks that a vertex keeps at each level: more give shorter paths and a larger index."
    "  [default: 4, and up to 16 at the top level of a mesh]",
)
@click.option("--pairs", type=FILE, metavar="FILE", help="For pairs: the pairs to answer.")
@click.option(
    "--spanner", type=FILE, metavar="FILE", help="For spanner: your own, as a graph file."
)
@click.option(
    "--alpha", type=float, metavar="A", help="Its paths are at most A × the shortest + B."
)
@click.option("--beta", type=float, metavar="B", help="See --alpha.  [default: 0]")
@click.option(
    "--directed/--undirected",
    default=None,
    help="Follow one-way edges, or make every edge two-way without a notice.  "
    "[default: two-way, except in a map]",
)
@click.option(
    "--profile",
    metavar="|".join([*PROFILES, "FILE.toml"]),
    help=f"For a map: who travels.  [default: {PROFILES[0]}]",
)
@click.option(
    "--turns",
    type=FILE,
    metavar="FILE",
    help="Banned turns: on each line, three or more vertices that no path passes in that order.",
)
@click.option(
    "--changes",
    type=FILE,
    metavar="FILE",
    help="A table that names edges, by source,target or a kept column, and gives each a weight or "
    "a factor; inf closes it.",
)
@click.option(
    "--coordinates",
    type=FILE,
    metavar="FILE",
    help="A table of each vertex's id, lat and lon, so that queries take points.",
)
@click.option(
    "--crs",
    metavar="CODE",
    help="The system of --coordinates, or of GRAPH's own if it names none, such as EPSG:27700.",
)
@click.option("--layer", metavar="NAME", help="Of a file with several layers of lines.")
@click.option(
    "--tolerance",
    type=float,
    metavar="METRES",
    help="For a layer of lines: join each end to a line that it misses by up to so much.",
)
@click.option("--seed", type=int, metavar="N", help="For random choices.  [default: 0]")
@threads_option
@click.option(
    "--compress",
    type=click.Choice(COMPRESSIONS),
    help="none is larger, but processes share its memory.  [default: zstd]",
)
@click.option(
    "--format",
    type=click.Choice(FORMATS),
    default="auto",
    show_default=True,
    help="auto looks at the content, then at the name.",
)
@click.option(
    "--columns", metavar="SOURCE,TARGET[,WEIGHT]", help="Header names, or numbers from 1."
)
@click.option(
    "--weight",
    metavar="NAME",
    help="The weight's column or attribute; for a map, seconds or metres.  [default: detected]",
)
@click.option(
    "--keep",
    metavar="NAME[,NAME...]",
    help="Store these columns or tags of each edge, for --sum and --along.",
)
@click.option(
    "--label", metavar="NAME", help="Call vertices by this attribute, in GraphML, GEXF or GML."
)
@click.option("--sheet", metavar="NAME", help="Of a workbook.  [default: detected]")
@click.option("--unweighted", is_flag=True, help="Ignore weights, and count edges.")
@click.option(
    "--missing-weight", type=float, metavar="X", help="The weight of edges that have none."
)
@click.option("--encoding", metavar="NAME", help="Such as cp1251.  [default: detected]")
@click.option(
    "--header/--no-header", default=None, help="Whether there is a header.  [default: detected]"
)
@click.option(
    "--separator", type=click.Choice(list(SEPARATORS)), help="Between fields.  [default: detected]"
)
@click.option(
    "--decimal", type=click.Choice(DECIMALS), help="The decimal mark.  [default: detected]"
)
@quiet_option
def build(graph: str, output: str, quiet: bool, **options: Any) -> None:
    """Read GRAPH and write an index of it.

    Pass --directed for one-way streets, or --oracle exact for shortest paths. The default gives
    near-shortest paths from a smaller index, and suits meshes and huge graphs.

    GRAPH is a table of edges (CSV, Parquet, xlsx...), an OpenStreetMap file, a layer of lines
    (GeoPackage, Shapefile, GeoJSON...), GraphML, or another file that --format lists. It may be
    compressed or in an archive, and - is standard input. It may also be an index, whose options
    then count where none is given.

    \b
    Examples:
      pathoracle build USA-road-d.NY.gr.gz -o ny.oracle
      pathoracle build porto.osm.pbf -o porto.oracle --profile bike
      pathoracle build edges.csv -o exact.oracle --oracle exact --columns u,v,cost
      pathoracle build city.graphml -o city.oracle --directed --weight travel_time --keep length
      pathoracle build roads.csv -o roads.oracle --directed --coordinates junctions.csv
      pathoracle build rivers.gpkg -o rivers.oracle --directed --tolerance 1
      pathoracle build porto.oracle -o closed.oracle --changes works.csv
      pathoracle build dense.txt -o small.oracle --oracle spanner
    """
    from pathoracle_cli import building

    began = time.perf_counter()
    with progress_bars(quiet) as progress:
        report = building.build(graph, output, progress=progress, **options)
    if quiet:
        return
    facts, seconds = report.facts, time.perf_counter() - began
    rows = [
        ["Read", f"{report.source}: {report.layout}"],
        ["Graph", graph_summary(facts)],
        *(["Notice", notice] for notice in report.notices),
        ["Oracle", oracle_summary(facts)],
        ["Paths", paths_summary(facts)],
        *edge_summary(facts),
        [
            "Wrote",
            f"{printable(output)}: {size_summary(facts, report.file_bytes)}, in {seconds:.1f} s",
        ],
    ]
    say("\n".join(aligned(rows, text_columns=2)))
