"""The command `pathoracle query`."""

from __future__ import annotations

from typing import Any

import click

from pathoracle_cli.commands.help import GroupedCommand, GroupedOption, OptionGroup
from pathoracle_cli.commands.terminal import FILE, quiet_option, threads_option
from pathoracle_cli.model.options import USUAL_MAX_SNAP
from pathoracle_cli.outputs import OUTPUT_FORMATS

EXAMPLES = """
# One path, and one for each line of a file
pathoracle query city.oracle 1 5000
pathoracle query city.oracle < pairs.txt > paths.tsv

# A route between two points, with its length and its streets
pathoracle query city.oracle geo:41.1496,-8.611 geo:41.1579,-8.6291 --sum metres --along name

# A table of distances
pathoracle query city.oracle --sources depots.txt --targets shops.txt --output-format matrix

# The nearest clinic for each home. Both tables have the columns id, lat and lon.
pathoracle query city.oracle --sources homes.csv --targets clinics.csv --nearest 1 -o near.csv

# The areas within five and ten minutes of each station
pathoracle query city.oracle --sources stations.csv --within 300,600 --area -o reach.geojson

# The busiest edges for a table with the columns from, to and trips, and a picture of them
pathoracle query city.oracle --flows --amount trips -o flows.csv --plot flows.png < trips.csv
"""

list_option = OptionGroup("Lists of sources and targets")
question_option = OptionGroup("Other questions than a path for each pair")
field_option = OptionGroup("What each row has")
output_option = OptionGroup("Where the rows go")
stretch_option = OptionGroup("Shorter paths or faster answers, from an index that is not exact")
reading_option = OptionGroup("Reading lists, batches and points")


class _QueryCommand(GroupedCommand):
    """A command that expands -o itself, since click would find it inside a label such as -foo."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        end = args.index("--") if "--" in args else len(args)
        spelt_out = {"-o": ["--output"], "-qo": ["-q", "--output"]}
        options = [part for word in args[:end] for part in spelt_out.get(word, [word])]
        return super().parse_args(ctx, options + args[end:])


class _OutputOption(GroupedOption):
    def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
        record = super().get_help_record(ctx)
        return record and (f"-o, {record[0]}", record[1])


# Unknown options are let through, since a label such as -1 looks like one.
@click.command(
    cls=_QueryCommand,
    short_help="Get paths, matrices or the nearest vertices.",
    epilog=EXAMPLES,
    context_settings={"ignore_unknown_options": True},
)
@click.argument("index_path", metavar="INDEX", type=FILE)
@click.argument("words", nargs=-1, metavar="[SOURCE [TARGET]]")
@list_option(
    "--sources",
    type=FILE,
    metavar="FILE",
    help="Vertices, one to a line; a table of points with lat and lon; or a GIS layer of points.",
)
@list_option(
    "--targets", type=FILE, metavar="FILE", help="Likewise. Each source is paired with each target."
)
@question_option("--nearest", type=int, metavar="K", help="Only each source's K nearest targets.")
@question_option(
    "--within",
    metavar="R",
    help="Only targets up to R away, in the unit of the weights: seconds, in a map. Without "
    "--targets, every vertex is one.",
)
@question_option(
    "--area", is_flag=True, help="With --within R[,R...]: the area in reach, as GeoJSON."
)
@question_option(
    "--inbound",
    is_flag=True,
    help="Turn those three round: for each target, the sources from which it is nearest.",
)
@question_option(
    "--flows",
    is_flag=True,
    help="Count the trips on each edge: rows of FROM, TO and FLOW, the busiest first.",
)
@question_option(
    "--amount",
    metavar="COLUMN",
    help="With --flows: the column that has each pair's number of trips.  [default: 1 each]",
)
@field_option("--distance-only", is_flag=True, help="Leave out the path.")
@field_option(
    "--sum",
    "sums",
    multiple=True,
    metavar="NAME",
    help="Add the total of a column along the path. A map has metres and seconds, and build's "
    "--keep stores others.",
)
@field_option(
    "--along",
    multiple=True,
    metavar="NAME",
    help="Add such a column's value for each edge. A map also has name and way_id.",
)
@output_option(
    "--output",
    cls=_OutputOption,
    type=FILE,
    metavar="FILE",
    help="The file to write.  [default: standard output]",
)
@output_option(
    "--output-format",
    type=click.Choice(list(OUTPUT_FORMATS)),
    metavar="NAME",
    help=f"One of {', '.join(OUTPUT_FORMATS)}. csv has a header, geojson has lines for a map, and "
    "matrix has a row for each source.  [default: by the ending of -o, or tsv]",
)
@output_option(
    "--plot",
    type=FILE,
    metavar="FILE",
    help="Also draw the routes, areas or flows, as PNG, SVG or PDF.",
)
@stretch_option("--exact", is_flag=True, help="Search on for a shortest path: --max-stretch 1.")
@stretch_option(
    "--max-stretch",
    type=float,
    metavar="X",
    help="Search on until the path is provably at most X times the shortest.",
)
@stretch_option(
    "--estimate",
    is_flag=True,
    help="Find no path, only an upper bound on the distance that keeps the index's guarantee.",
)
@reading_option(
    "--source-column",
    metavar="NAME",
    help="The column with the sources' labels, or with the names of points.  [default: detected]",
)
@reading_option("--target-column", metavar="NAME", help="Likewise, for the targets.")
@reading_option(
    "--source-layer", metavar="NAME", help="The layer to read, if --sources has several."
)
@reading_option("--target-layer", metavar="NAME", help="Likewise, for --targets.")
@reading_option("--encoding", metavar="NAME", help="Such as cp1251.  [default: detected]")
@reading_option(
    "--max-snap",
    type=float,
    default=USUAL_MAX_SNAP,
    metavar="METRES",
    help=f"How far a point may be from the nearest edge.  [default: {USUAL_MAX_SNAP:g}]",
)
@threads_option
@quiet_option
def query(**options: Any) -> None:
    """Print a path from SOURCE to TARGET, for each pair on standard input, or between two lists.

    A row has SOURCE, TARGET, DISTANCE and PATH, with tabs between them. The distance is inf where
    there is no path. It is nan for an unknown vertex, and the exit status is then 1.

    On a map, or any index with coordinates, geo:LAT,LON goes wherever a vertex does. Pairs of
    points may also be a table with the columns from_lat, from_lon, to_lat and to_lon.
    """
    from pathoracle_cli.commands.asking import ask
    from pathoracle_cli.commands.query_options import QueryOptions

    ask(QueryOptions(**options))
