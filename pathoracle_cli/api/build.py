"""`build`: checks its options, reads the graph and its other inputs, and has it assembled."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from pathoracle_cli.building.base_index import Ancestor
from pathoracle_cli.building.inputs import OtherInputs, warn_of_doubts
from pathoracle_cli.building.pipeline import BuildReport as BuildReport
from pathoracle_cli.building.pipeline import build_index
from pathoracle_cli.errors import OptionError
from pathoracle_cli.index.reader import is_index
from pathoracle_cli.model.facts import RevisionFacts
from pathoracle_cli.model.options import (
    COMPRESSIONS,
    PROFILES,
    FilePath,
    OracleOptions,
    PairSource,
    ReadOptions,
    TurnSource,
    require_choice,
)
from pathoracle_cli.readers.gis.projection import Projection
from pathoracle_cli.readers.graphs.reading import Dataset, GraphInput, open_graph
from pathoracle_cli.readers.osm.profile import load_profile
from pathoracle_cli.system.files import require_writable
from pathoracle_cli.system.messages import printable
from pathoracle_cli.system.work import Progress, Work, thread_count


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
    reading = ReadOptions(
        format=format,
        columns=_joined(columns),
        unweighted=bool(unweighted),
        encoding=encoding,
        header=None if header is None else bool(header),
        separator=separator,
        decimal=decimal,
        directed=bool(directed),
        undirected=directed is not None and not directed,
        weight=None if weight is None else str(weight),
        keep=_joined(keep or None),
        missing_weight=missing_weight,
        sheet=None if sheet is None else str(sheet),
        label=None if label is None else str(label),
        profile_rules=None if profile is None else load_profile(profile).as_text(),
        profile=None if profile is None else printable(os.path.basename(profile)),
        turns=turns is not None,
        coordinates=coordinates is not None,
        crs=None if crs is None else str(crs),
        layer=None if layer is None else str(layer),
        tolerance=tolerance,
    )
    asked = {
        "oracle": oracle,
        "tuning": tuning,
        "levels": levels,
        "k": k,
        "epsilon": epsilon,
        "landmarks": landmarks,
        "gateways": gateways,
        "pairs": pairs,
        "seed": seed,
        "spanner": spanner,
        "alpha": alpha,
        "beta": beta,
    }
    require_choice("compress", compress, COMPRESSIONS)
    work, path = Work(thread_count(threads), progress), os.fspath(output)
    profile_file = None if profile in PROFILES else profile
    _check_files(path, graph, pairs, spanner, turns, coordinates, changes, profile_file)
    others = OtherInputs(turns=turns, coordinates=coordinates, changes=changes)
    if isinstance(graph, str | os.PathLike) and is_index(os.fspath(graph)):
        return _build_again(
            Ancestor(os.fspath(graph), reading), path, asked, others, work, compress
        )

    usual = {"oracle": "exact" if directed else "multilevel", "directed": reading.directed or None}
    given: dict[str, Any] = usual | {name: x for name, x in asked.items() if x is not None}
    options = OracleOptions(**given)
    with open_graph(graph, replace(reading, own_coordinates=True)) as opened:
        if opened.is_map and opened.options.directed:
            options = _for_a_map(options, oracle, opened.name)
        others.require_applicable(options)
        return build_index(
            _read(opened, others, work), path, opened.options, options, work, compress or "zstd"
        )


def _build_again(
    ancestor: Ancestor,
    path: str,
    asked: dict[str, Any],
    others: OtherInputs,
    work: Work,
    compress: str | None,
) -> BuildReport:
    work.report("Reading the index")
    dataset, reading = ancestor.read(), ancestor.facts.read_options
    options = ancestor.oracle_options(asked, dataset)
    others.require_applicable(options)
    for_others = replace(ancestor.asked, encoding=ancestor.asked.encoding or reading.encoding)
    is_map = reading.profile is not None
    dataset = others.added_to(dataset, ancestor.revision(dataset), for_others, is_map, work)
    compress, precedent = compress or ancestor.compress, ancestor.precedent(options, dataset)
    return build_index(dataset, path, reading, options, work, compress, precedent=precedent)


def _for_a_map(options: OracleOptions, oracle: str | None, name: str) -> OracleOptions:
    if oracle not in (None, "exact"):
        raise OptionError(
            f"{name} is a map, and only the exact oracle follows its one-way streets and turn "
            f"restrictions. Leave out --oracle {oracle}, or pass --undirected to ignore those."
        )
    return replace(options, oracle="exact", directed=True)


def _read(opened: GraphInput, others: OtherInputs, work: Work) -> Dataset:
    # A wrong --crs should not wait for the graph.
    Projection(opened.options.crs)
    dataset = opened.read(work)
    warn_of_doubts(dataset.notices, f"{dataset.name}: ")
    return others.added_to(dataset, RevisionFacts(), opened.options, opened.is_map, work)


def _joined(names: str | Sequence[str | int] | None) -> str | None:
    return names if names is None or isinstance(names, str) else ",".join(map(str, names))


def _check_files(output: str, *inputs: object) -> None:
    if output == "-":
        raise OptionError("an index cannot go to standard output. Give -o the name of a file.")
    if sum(isinstance(source, str) and source == "-" for source in inputs) > 1:
        raise OptionError("only one of the inputs can come from standard input.")
    require_writable(output, *inputs)
