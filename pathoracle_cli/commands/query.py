"""pathoracle query"""

from __future__ import annotations

from typing import Any

import click

from pathoracle_cli.commands.terminal import FILE, quiet_option, threads_option
from pathoracle_cli.options import USUAL_MAX_SNAP
from pathoracle_cli.outputs import OUTPUT_FORMATS


class _QueryCommand(click.Command):
    """Spells -o out. If click knew it, it would find that option inside a label such as -foo."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        end = args.index("--") if "--" in args else len(args)
        spelt_out = {"-o": ["--output"], "-qo": ["-q", "--output"]}
        options = [part for word in args[:end] for part in spelt_out.get(word, [word])]
        return super().parse_args(ctx, options + args[end:])


class _OutputOption(click.Option):
    def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
        record = super().get_help_record(ctx)
        return record and (f"-o, {record[0]}", record[1])


# Unknown options are let through, since a label such as -1 looks like one.
@click.command(
    cls=_QueryCommand,
    short_help="Get paths, matrices or the nearest vertices.",
    context_settings={"ignore_unknown_options": True},
)
@click.argument("index_path", metavar="INDEX", type=FILE)
@click.argument("words", nargs=-1, metavar="[SOURCE [TARGET]]")
@click.option(
    "--sources",
    type=FILE,
    metavar="FILE",
    help="Vertices, one to a line; a table of points with lat and lon; or a layer of points.",
)
@click.option("--targets", type=FILE, metavar="FILE", help="Likewise, to pair with each source.")
@click.option(
    "--source-column",
    metavar="NAME",
    help="Of the sources' labels or names, in their list or a batch.  [default: detected]",
)
@click.option("--target-column", metavar="NAME", help="Likewise, of the targets.")
@click.option(
    "--source-layer", metavar="NAME", help="Where --sources has several layers of points."
)
@click.option("--target-layer", metavar="NAME", help="Likewise, of --targets.")
@click.option("--nearest", type=int, metavar="K", help="Only each source's K nearest targets.")
@click.option(
    "--within",
    metavar="R",
    help="Only targets up to R away; without --targets, any vertex.",
)
@click.option("--area", is_flag=True, help="With --within R[,R...]: the area in reach, as GeoJSON.")
@click.option(
    "--inbound", is_flag=True, help="With those three: for each target, the sources nearest to it."
)
@click.option(
    "--max-snap",
    type=float,
    default=USUAL_MAX_SNAP,
    metavar="METRES",
    help=f"How far from an edge a point may be.  [default: {USUAL_MAX_SNAP:g}]",
)
@click.option(
    "--flows", is_flag=True, help="Add the paths up: FROM, TO and FLOW for each edge that they use."
)
@click.option(
    "--amount",
    metavar="COLUMN",
    help="With --flows: the batch's column of trips.  [default: 1 each]",
)
@click.option("--distance-only", is_flag=True, help="Leave out the path.")
@click.option(
    "--sum",
    "sums",
    multiple=True,
    metavar="NAME",
    help="Add the total of a kept column along the path.",
)
@click.option(
    "--along", multiple=True, metavar="NAME", help="Add a kept column's value for each edge."
)
@click.option(
    "--estimate", is_flag=True, help="Faster still: a bound on the distance, within the guarantee."
)
@click.option(
    "--max-stretch",
    type=float,
    metavar="X",
    help="Search on until the path is provably at most X times the shortest.",
)
@click.option("--exact", is_flag=True, help="A shortest path from any index: --max-stretch 1.")
@click.option(
    "--output",
    cls=_OutputOption,
    type=FILE,
    metavar="FILE",
    help="The file to write.  [default: standard output]",
)
@click.option(
    "--output-format",
    type=click.Choice(list(OUTPUT_FORMATS)),
    help="csv has a header; geojson has lines; jsonl has a proven lower_bound; matrix has a row "
    "for each source.  [default: by the ending of -o, or tsv]",
)
@click.option(
    "--plot",
    type=FILE,
    metavar="FILE",
    help="Also draw the routes, areas or flows: PNG, SVG or PDF.",
)
@click.option("--encoding", metavar="NAME", help="Of the pairs or lists.  [default: detected]")
@threads_option
@quiet_option
def query(**options: Any) -> None:
    """Print a path from SOURCE to TARGET, for each pair on standard input, or between two lists.

    A row has SOURCE, TARGET, DISTANCE and PATH, with tabs between them. The distance is inf where
    there is no path. It is nan for an unknown vertex, and the exit status is then 1.

    On an index with coordinates, geo:LAT,LON goes wherever a label does.

    \b
    Examples:
      pathoracle query city.oracle 1 5000
      pathoracle query city.oracle < pairs.txt > paths.tsv
      pathoracle query city.oracle --sources depots.txt --targets shops.txt --output-format matrix
      pathoracle query city.oracle --sources homes.csv --targets clinics.csv --nearest 1 -o near.csv
      pathoracle query city.oracle Station --within 600 --distance-only
      pathoracle query city.oracle 1 5000 --sum metres --along street
      pathoracle query city.oracle geo:41.1496,-8.611 geo:41.1579,-8.6291 -o route.geojson
      pathoracle query city.oracle --sources stations.csv --within 300,600 --area -o reach.geojson
      pathoracle query city.oracle --flows --amount trips -o flows.csv --plot flows.png < trips.csv
    """
    from pathoracle_cli.commands.asking import ask
    from pathoracle_cli.commands.query_options import QueryOptions

    ask(QueryOptions(**options))
