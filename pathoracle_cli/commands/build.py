"""The command `pathoracle build`."""

from __future__ import annotations

import time
from typing import Any

import click

from pathoracle_cli.commands.help import GroupedCommand, OptionGroup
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
from pathoracle_cli.model.options import (
    COMPRESSIONS,
    DECIMALS,
    FORMATS,
    ORACLES,
    PROFILES,
    SEPARATORS,
    TUNINGS,
)
from pathoracle_cli.system.messages import printable

EXAMPLES = """
# Near-shortest paths in any graph, or shortest ones
pathoracle build email-Enron.txt.gz -o enron.oracle
pathoracle build edges.csv -o exact.oracle --oracle exact --columns u,v,cost

# One-way streets, with columns to add up along a route, or with points to ask by
pathoracle build city.graphml -o city.oracle --directed --weight travel_time --keep length
pathoracle build roads.csv -o roads.oracle --directed --coordinates junctions.csv

# An OpenStreetMap extract, and a layer of lines from a GIS
pathoracle build porto.osm.pbf -o porto.oracle --profile bike
pathoracle build rivers.gpkg -o rivers.oracle --directed --tolerance 1

# The same index with some streets closed
pathoracle build porto.oracle -o closed.oracle --changes works.csv
"""

index_option = OptionGroup("The index")
meaning_option = OptionGroup("What the edges mean")
map_option = OptionGroup("Maps and coordinates")
reading_option = OptionGroup("Reading GRAPH, where the guess is wrong")
tuning_option = OptionGroup("Tuning the oracle")


@click.command(cls=GroupedCommand, short_help="Build an index of a graph.", epilog=EXAMPLES)
@click.argument("graph", type=FILE)
@index_option(
    "-o", "--output", type=FILE, required=True, metavar="INDEX", help="The file to write."
)
@index_option(
    "--oracle",
    type=click.Choice(list(ORACLES)),
    metavar="NAME",
    help=f"The method: {', '.join(ORACLES)}. exact gives shortest paths. multilevel gives "
    "near-shortest ones, and suits any graph.  "
    "[default: multilevel, or exact with --directed or a map]",
)
@index_option(
    "--keep",
    metavar="NAME[,NAME...]",
    help="Also store these columns or tags of each edge, for query's --sum and --along.",
)
@index_option(
    "--compress",
    type=click.Choice(COMPRESSIONS),
    help="With none the file is larger, but processes share its memory.  [default: zstd]",
)
@meaning_option(
    "--directed/--undirected",
    default=None,
    help="Follow one-way edges, or make every edge two-way without a notice.  "
    "[default: two-way, except in a map]",
)
@meaning_option(
    "--weight",
    metavar="NAME",
    help="The column or attribute with each edge's cost. In a map: seconds or metres.  "
    "[default: detected; seconds]",
)
@meaning_option("--unweighted", is_flag=True, help="Ignore weights, and count edges.")
@meaning_option(
    "--missing-weight", type=float, metavar="X", help="The weight of edges that have none."
)
@meaning_option(
    "--turns",
    type=FILE,
    metavar="FILE",
    help="Banned turns: on each line, three or more vertices that no path passes in that order.",
)
@meaning_option(
    "--changes",
    type=FILE,
    metavar="FILE",
    help="Close, slow or speed up edges. The table names them by source,target or by a kept "
    "column such as way_id. Its last column is weight or factor, and inf closes.",
)
@map_option(
    "--profile",
    metavar="NAME",
    help=f"Who travels on a map: {', '.join(PROFILES)}, or a FILE.toml of your own.  "
    f"[default: {PROFILES[0]}]",
)
@map_option(
    "--coordinates",
    type=FILE,
    metavar="FILE",
    help="A table of each vertex's id, lat and lon, so that queries take points.",
)
@map_option(
    "--crs",
    metavar="CODE",
    help="The coordinate system of --coordinates, or of a GRAPH that names none: EPSG:27700, say.",
)
@map_option("--layer", metavar="NAME", help="The layer to read, in a GIS file that has several.")
@map_option(
    "--tolerance",
    type=float,
    metavar="METRES",
    help="In a layer of lines, join each end to a line that it misses by up to so much.",
)
@reading_option(
    "--format",
    type=click.Choice(FORMATS),
    default="auto",
    metavar="NAME",
    help=f"One of {', '.join(FORMATS)}.  [default: auto]",
)
@reading_option(
    "--columns",
    metavar="SOURCE,TARGET[,WEIGHT]",
    help="The columns to read, by name or by number from 1.",
)
@reading_option(
    "--label", metavar="NAME", help="Call vertices by this attribute, in GraphML, GEXF or GML."
)
@reading_option("--sheet", metavar="NAME", help="The sheet to read, in a workbook.")
@reading_option("--encoding", metavar="NAME", help="The text's encoding, such as cp1251.")
@reading_option("--header/--no-header", default=None, help="Whether the first row has names.")
@reading_option(
    "--separator",
    type=click.Choice(list(SEPARATORS)),
    metavar="NAME",
    help=f"What stands between fields: {', '.join(SEPARATORS)}.",
)
@reading_option("--decimal", type=click.Choice(DECIMALS), help="The decimal mark.")
@tuning_option(
    "--landmarks",
    type=int,
    metavar="N",
    help="Paths are stored between a few vertices, the landmarks. More of them at the top level "
    "give a larger index, and shorter paths or, with exact, faster queries.  "
    "[default: by the graph's size]",
)
@tuning_option(
    "--gateways",
    type=int,
    metavar="N",
    help="How many nearby landmarks a vertex knows at each level. More give shorter paths and a "
    "larger index.  [default: 4, and up to 16 at the top level of a mesh]",
)
@tuning_option("--levels", type=int, metavar="H", help="Levels of landmarks.  [default: 2]")
@tuning_option(
    "--tuning",
    type=click.Choice(TUNINGS),
    help="paper builds the oracle just as the paper prints it. practical finds far shorter paths."
    "  [default: practical]",
)
@tuning_option(
    "-k",
    type=int,
    metavar="K",
    help="For basic, spanner, alpha-beta and thorup-zwick. A larger K gives a smaller index, and "
    "longer paths.",
)
@tuning_option(
    "--epsilon",
    type=float,
    metavar="E",
    help="For alpha-beta: its subgraph keeps distances within 1 + E times, plus a constant.  "
    "[default: 1]",
)
@tuning_option("--pairs", type=FILE, metavar="FILE", help="For pairs: the pairs that it answers.")
@tuning_option(
    "--spanner", type=FILE, metavar="FILE", help="For spanner: a subgraph of your own to use."
)
@tuning_option(
    "--alpha",
    type=float,
    metavar="A",
    help="With --spanner: you vouch that its distances are at most A × GRAPH's + B.",
)
@tuning_option("--beta", type=float, metavar="B", help="See --alpha.  [default: 0]")
@tuning_option("--seed", type=int, metavar="N", help="The seed of random choices.  [default: 0]")
@threads_option
@quiet_option
def build(graph: str, output: str, quiet: bool, **options: Any) -> None:
    """Read GRAPH and write an index of it.

    GRAPH is a table of edges (CSV, Parquet, xlsx...), an OpenStreetMap file, a layer of lines
    (GeoPackage, Shapefile, GeoJSON...), GraphML, or another file that --format lists. It may be
    compressed or in an archive, and - is standard input. It may also be an index, whose options
    then count where none is given.

    The default gives near-shortest paths from a small index. Pass --oracle exact for shortest
    paths, or --directed for shortest paths along one-way edges. A map gets both without a flag.
    """
    from pathoracle_cli.api.build import build as build_index

    began = time.perf_counter()
    with progress_bars(quiet) as progress:
        report = build_index(graph, output, progress=progress, **options)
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
