"""Lines about an index that both `build` and `inspect` print."""

from __future__ import annotations

from typing import TYPE_CHECKING

from pathoracle_cli.errors import printable
from pathoracle_cli.units import counted, size_text

if TYPE_CHECKING:
    from pathoracle_cli.facts import Facts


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


def kept_summary(facts: Facts) -> list[list[str]]:
    """A row, if there is anything to say."""
    names = ", ".join(printable(column.name) for column in facts.kept)
    return [["Kept", names]] if names else []


def size_summary(facts: Facts, size: int) -> str:
    return f"{size_text(size)}, {size / facts.vertices:,.1f} bytes a vertex"
