"""The command `pathoracle inspect`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from pathoracle_cli.commands.help import GroupedCommand
from pathoracle_cli.commands.summary import (
    edge_summary,
    graph_summary,
    oracle_summary,
    paths_summary,
    size_summary,
)
from pathoracle_cli.commands.terminal import FILE, aligned, print_lines, quiet_option, write
from pathoracle_cli.system.messages import printable, size_text

if TYPE_CHECKING:
    from pathoracle_cli.model.facts import Facts
    from pathoracle_cli.querying.engine import Engine

EXAMPLES = """
pathoracle inspect ny.oracle
pathoracle inspect ny.oracle --json | jq .guarantee
pathoracle inspect small.oracle --edges > spanner.tsv
"""


@click.command(cls=GroupedCommand, short_help="Describe an index.", epilog=EXAMPLES)
@click.argument("index", type=FILE)
@click.option("--json", "as_json", is_flag=True, help="Print the facts as JSON.")
@click.option("--edges", is_flag=True, help="Print the stored graph or spanner as U V WEIGHT.")
@quiet_option
def inspect(index: str, as_json: bool, edges: bool, quiet: bool) -> None:
    """Say what INDEX holds, what it guarantees, and where its bytes go."""
    from pathoracle_cli.querying.engine import Engine

    if as_json and edges:
        raise click.UsageError("Give --json or --edges, not both.")
    engine = Engine(index)
    if edges:
        from pathoracle_cli.outputs.edges import edge_rows

        for piece in edge_rows(engine.graph, engine.labels):
            write(piece)
    elif as_json:
        import json

        print_lines([json.dumps(engine.describe(), indent=2)])
    else:
        print_lines(_summary(engine))


def _summary(engine: Engine) -> list[str]:
    facts, file = engine.facts, engine.file
    about = [
        ["Index", f"{file.damaged.name}: {size_summary(facts, file.size)}, format {file.version}"],
        ["Graph", graph_summary(facts)],
        ["Oracle", oracle_summary(facts)],
        ["Paths", paths_summary(facts)],
        *edge_summary(facts),
    ]
    sizes: dict[str, list[int]] = {}
    for section in file.sections:
        total = sizes.setdefault(_part_of(printable(section.name)), [0, 0])
        total[0] += section.stored_bytes
        total[1] += section.length * section.width
    parts = [["Part", "In the file", "Inflated"]]
    parts += [[name, *map(size_text, total)] for name, total in sizes.items()]
    counts = [*aligned(rows), ""] if (rows := _counts(facts)) else []
    return [*aligned(about, text_columns=2), "", *counts, *aligned(parts)]


def _counts(facts: Facts) -> list[list[str]]:
    if top := facts.hierarchy:
        counts = top.landmarks, top.shortcuts, top.gateways, top.label_entries
        return [["Landmarks", "Shortcuts", "Gateways", "Label entries"], [f"{x:,}" for x in counts]]
    rows = [
        [str(i), f"{level.landmarks:,}", f"{level.pairs:,}", f"{level.branching_events:,}"]
        for i, level in enumerate(facts.levels, 1)
    ]
    return [["Level", "Landmarks", "Pairs", "Branching events"], *rows] if rows else []


def _part_of(section: str) -> str:
    owner, _, column = section.partition(".")
    if owner in ("copies", "rules"):
        return "turns"
    if owner == "parallel":
        return "parallel edges"
    if owner in ("edges", "shapes", "snapping"):
        return owner
    if owner == "landmarks" or column == "vertex" or "gateway" in column or "cell" in column:
        return "gateways"
    if "hub" in column:
        return "hub labels"
    if owner.startswith("level"):
        return "stored paths"
    return "shortcuts" if owner in ("out", "in", "ways") else owner.rstrip("0123456789")
