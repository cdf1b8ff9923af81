"""Shows the rows of a run as Markdown tables, and as a plot."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from benchmarks.ours import Row


def _digits(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.1f}" if value >= 10 else f"{value:.2f}"


# Each of our figures, with its heading and the peer's figure that it is compared with.
RATIOS = {
    "path_us": ("Path", "path_us"),
    "distance_us": ("Distance", "distance_us"),
    "build_s": ("Build", "build_s"),
    "peak": ("Peak", "peak"),
    "size": ("Index", "size"),
    "route_us": ("Python's `route`", "path_us"),
    "paths_us": ("Python's `paths`", "path_us"),
}
COLUMNS: dict[str, tuple[str, Callable[[Any], str]]] = {
    "graph": ("Graph", str),
    "vertices": ("Vertices", "{:,}".format),
    "edges": ("Edges", "{:,}".format),
    "question": ("Question", str),
    "method": ("Method", str),
    "top_metric": ("Top", str),
    "dijkstra_rank": ("Rank", "{:,}".format),
    "guarantee": ("Guarantee", str),
    "read_s": ("Read (s)", _digits),
    "build_s": ("Build (s)", _digits),
    "peak": ("Peak (MB)", lambda size: f"{size / 1e6:,.0f}"),
    "peak_per_edge": ("Peak (bytes an edge)", "{:.0f}".format),
    "size": ("Index (MB)", lambda size: _digits(size / 1e6)),
    "all_files": ("All files (MB)", lambda size: _digits(size / 1e6)),
    "path_us": ("Path (µs)", _digits),
    "distance_us": ("Distance (µs)", _digits),
    "line_us": ("Route with its line (µs)", _digits),
    "cell_ns": ("Cell (ns)", _digits),
    "changes_s": ("Changes (s)", _digits),
    "alike": ("Lengths alike", "{:.0%}".format),
    "pace": ("Our time over theirs: 5%, median, 95%", "{0[0]:.2f}, {0[1]:.2f}, {0[2]:.2f}".format),
    "route_us": ("`route` (µs)", _digits),
    "paths_us": ("`paths` (µs)", _digits),
    "peer_us": ("ch-router (µs)", _digits),
    "each_ns": ("Each (ns)", _digits),
    "time": ("Time", "{}".format),
    "one_query_s": ("One query (ms)", lambda seconds: f"{1000 * seconds:.0f}"),
    **{f"{figure}_ratio": (heading, "{:.1f}".format) for figure, (heading, _) in RATIOS.items()},
    "uniform": ("Uniform: mean, max", str),
    "rank": ("Rank: mean, max", str),
    "note": ("Note", str),
}


def table(rows: list[Row]) -> str:
    shown, above = [], {}
    for row in rows:
        cells = {key: COLUMNS[key][1](row[key]) for key in COLUMNS if row.get(key) is not None}
        cells |= {key: f"{_digits(ratio)} ×" for key, ratio in row.get("ratios", {}).items()}
        for kind in {"uniform", "rank"} & {key.removesuffix("_mean") for key in row}:
            mean, most = row[f"{kind}_mean"], row[f"{kind}_max"]
            cells[kind] = "exact" if most < 1 + 1e-9 else f"{mean:.3f}, {most:.2f}"
        # A graph is named once, above all its rows.
        about = {key: cells.get(key) for key in ("graph", "vertices", "edges")}
        shown.append({k: v for k, v in cells.items() if about != above or k not in about})
        above = about
    keys = [key for key in COLUMNS if any(key in cells for cells in shown)]
    lines = [
        [COLUMNS[key][0] for key in keys],
        ["---" if COLUMNS[key][1] is str else "--:" for key in keys],
    ]
    lines += [[cells.get(key, "") for key in keys] for cells in shown]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def plot_peers(rows: list[Row], path: Path) -> None:
    styles = {
        "pathoracle, exact": ("o", "#1f5fa8"),
        "pathoracle, default": ("P", "#64b5cd"),
        "bidirectional search": ("s", "#55a868"),
        "ch-router": ("D", "#c44e52"),
        "networkit PLL": ("v", "#8172b3"),
        "SciPy Dijkstra": ("X", "#777777"),
    }
    names = list(dict.fromkeys(row["graph"] for row in rows))[::-1]
    figure = Figure(figsize=(9, 1.6 + 0.4 * len(names)), dpi=120, layout="constrained")
    times, builds = figure.subplots(1, 2, sharey=True, width_ratios=[2, 1])
    for method, (marker, colour) in styles.items():
        done = [row for row in rows if row["method"] == method and "note" not in row]
        places = [names.index(row["graph"]) for row in done]
        label = f"{method} (no paths)" if "PLL" in method else method
        each = [row.get("path_us") or row["distance_us"] for row in done]
        times.scatter(each, places, marker=marker, color=colour, label=label, zorder=3, alpha=0.85)
        if method not in ("bidirectional search", "SciPy Dijkstra"):
            builds.scatter(
                [row["build_s"] for row in done], places, marker=marker, color=colour, zorder=3
            )
    times.set(
        xscale="log", xlabel="Microseconds for a path", yticks=range(len(names)), yticklabels=names
    )
    builds.set(xscale="log", xlabel="Seconds to build")
    for axes in times, builds:
        axes.grid(alpha=0.3)
        axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside upper center", ncols=3, frameon=False)
    figure.savefig(path)
