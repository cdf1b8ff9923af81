"""The Python function `build`, which writes an index of a graph."""

from __future__ import annotations

from collections.abc import Sequence

from pathoracle_cli.building.pipeline import BuildReport, build_index
from pathoracle_cli.building.request import BuildRequest
from pathoracle_cli.model.options import FilePath, PairSource, TurnSource
from pathoracle_cli.system.work import Progress


def build(
    graph: object,
    output: FilePath,
    *,
    oracle: str | None = None,
    tuning: str | None = None,
    levels: int | None = None,
    k: int | None = None,
    epsilon: float | None = None,
    landmarks: int | None = None,
    gateways: int | None = None,
    pairs: PairSource | None = None,
    spanner: object = None,
    alpha: float | None = None,
    beta: float | None = None,
    directed: bool | None = None,
    profile: FilePath | None = None,
    turns: TurnSource | None = None,
    changes: object = None,
    coordinates: object = None,
    crs: object = None,
    layer: str | None = None,
    tolerance: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    compress: str | None = None,
    format: str = "auto",
    columns: str | Sequence[str | int] | None = None,
    weight: str | int | None = None,
    keep: str | Sequence[str | int] | None = None,
    label: str | None = None,
    sheet: str | int | None = None,
    unweighted: bool = False,
    missing_weight: float | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    progress: Progress | None = None,
) -> BuildReport:
    """Build an index of `graph` at `output`, which appears whole or not at all.

    `graph` is a file's path, a pandas, GeoPandas, Polars, Dask or Arrow table, a SciPy or NumPy
    matrix, a NetworkX or igraph graph, or rows: (u, v[, weight]) tuples or dictionaries. It may
    also be the path of an index, whose options then count where none is given. `pairs` is a file's
    path, a table or (source, target) tuples, and `turns` likewise, with three labels or more in a
    row. `coordinates` and `changes` are paths or tables. The options are those of `pathoracle
    build`, with `directed=False` for --undirected. `progress(phase, done, total)` is called as the
    work goes on.

    Each notice that may mean a wrong graph is also a PathOracleWarning.
    """
    return build_index(BuildRequest(**locals()))
