"""Lines about an index that both `build` and `inspect` print."""

from __future__ import annotations

from typing import TYPE_CHECKING

from pathoracle_cli.system.messages import counted, printable, size_text

if TYPE_CHECKING:
    from pathoracle_cli.model.facts import Facts


def graph_summary(facts: Facts) -> str:
    parts = [
        counted(facts.vertices, "vertex", "vertices"),
        counted(facts.edges, "arc" if facts.directed else "edge"),
        counted(facts.components, "component"),
        *(
            [counted(facts.strong_components, "strong component")]
            if facts.directed and facts.strong_components
            else []
        ),
        "weighted" if facts.weighted else "unweighted",
        "directed" if facts.directed else "undirected",
    ]
    return ", ".join(parts)


def oracle_summary(facts: Facts) -> str:
    parameters = ", ".join(f"{name} {value:.15g}" for name, value in facts.parameters.items())
    tuning = f", {facts.tuning} tuning" if facts.tuning else ""
    kept = (
        f"; keeps {facts.stored_edges:,} of the edges" if facts.stored_edges < facts.edges else ""
    )
    if facts.top_metric:
        landmarks = facts.hierarchy.landmarks if facts.hierarchy else facts.vertices
        return f"exact; top metric: {facts.top_metric}, for {counted(landmarks, 'landmark')}"
    return printable(f"{facts.oracle}{tuning} ({parameters}){kept}")


def paths_summary(facts: Facts) -> str:
    from pathoracle_cli.querying.engine import rule_of

    if facts.oracle == "spanner" and "alpha" in facts.parameters:
        return f"{facts.guarantee}; this rests on your word for --alpha and --beta"
    if rule_of(facts).always_searches:
        return (
            "exact, but each query searches, and may be slow: this graph suits neither a table nor "
            "labels" + ("" if facts.directed else " (the default oracle is fast on any graph)")
        )
    return str(facts.guarantee)


def edge_summary(facts: Facts) -> list[list[str]]:
    """Return the summary's rows about the edges, leaving out those with nothing to say."""
    multigraph, rows = facts.multigraph, []
    if facts.read_options.profile is not None:
        rows.append(["Profile", printable(facts.read_options.profile)])
    if multigraph is not None:
        bans = f"; {counted(multigraph.bans, 'banned turn')}" if facts.directed else ""
        rows.append(["Edges", f"{multigraph.edges:,}, with loops and parallel ones{bans}"])
    reading = facts.read_options
    if any(revision.coordinates for revision in facts.revisions):
        rows.append(["Coordinates", "of --coordinates"])
    elif reading.coordinates or reading.own_coordinates or reading.crs is not None:
        origin = "of --coordinates" if reading.coordinates else "the graph's own"
        system = f", from {printable(reading.crs)}" if reading.crs else ""
        rows.append(["Coordinates", origin + system])
    if changed := [revision.change_rows for revision in facts.revisions if revision.change_kind]:
        tables = counted(len(changed), "table")
        rows.append(["Changes", f"{counted(sum(changed), 'row')}, of {tables}"])
    if facts.kept:
        rows.append(["Kept", ", ".join(printable(column.name) for column in facts.kept)])
    if facts.credit is not None:
        rows.append(["Credit", printable(facts.credit)])
    return rows


def size_summary(facts: Facts, size: int) -> str:
    return f"{size_text(size)}, {size / facts.vertices:,.1f} bytes a vertex"
