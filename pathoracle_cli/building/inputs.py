"""The steps of a build that read something: the graph, changes, coordinates, turns and pairs."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from pathoracle_cli.building.changes import Effect, revise
from pathoracle_cli.building.request import BuildRequest
from pathoracle_cli.errors import InputError, OptionError, WarningText, warn_of
from pathoracle_cli.index.sections.labels import label_finder
from pathoracle_cli.kernels.text import Labels
from pathoracle_cli.model.arrays import Ints, keys_of
from pathoracle_cli.model.facts import RevisionFacts
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.model.network import Network, Sequences, Shapes
from pathoracle_cli.model.options import PairSource
from pathoracle_cli.model.recorded_options import RecordedOptions
from pathoracle_cli.model.revisions import Revision
from pathoracle_cli.oracles.options import OracleOptions
from pathoracle_cli.readers.gis.projection import Projection
from pathoracle_cli.readers.graphs.reading import open_graph
from pathoracle_cli.readers.graphs.spanners import read_spanner
from pathoracle_cli.readers.lists.changes import ChangeTable, read_changes
from pathoracle_cli.readers.lists.coordinates import read_coordinates
from pathoracle_cli.readers.lists.turns import TurnList, read_turns
from pathoracle_cli.readers.lists.whole_pairs import read_pair_list
from pathoracle_cli.system.messages import counted, option
from pathoracle_cli.system.work import Work


def read_input(
    request: BuildRequest, recorded: RecordedOptions, work: Work
) -> tuple[Network, OracleOptions, list[str]]:
    """Return the network, the oracle that suits it, and the notices.

    The options are checked first, so that a wrong one does not wait for a large graph.
    """
    usual: dict[str, Any] = {"oracle": "exact", "directed": True} if recorded.directed else {}
    options = OracleOptions(**usual | request.oracle_options)
    with open_graph(request.graph, replace(recorded, own_coordinates=True)) as opened:
        if opened.options.directed and opened.options.profile is not None:
            options = _for_a_map(options, request.oracle, opened.name)
        require_applicable(request, options)
        Projection(recorded.crs)
        network, notices = opened.read(work)
    warn_of(notices, f"{opened.name}: ")
    return network, options, notices


def _for_a_map(options: OracleOptions, oracle: str | None, name: str) -> OracleOptions:
    if oracle not in (None, "exact"):
        raise OptionError(
            f"{name} is a map, and only the exact oracle follows its one-way streets and turn "
            f"restrictions. Leave out {option('oracle', oracle)}, or pass "
            f"{option('directed', False)} to ignore those."
        )
    return replace(options, oracle="exact", directed=True)


def require_applicable(request: BuildRequest, options: OracleOptions) -> None:
    if request.turns is not None and not (options.directed and options.oracle == "exact"):
        raise OptionError(
            f"{option('turns')} needs an exact index that follows directions. Pass "
            f"{option('directed', True)}, and no {option('oracle')} but exact."
        )


def with_changes(
    network: Network, request: BuildRequest, asked: RevisionFacts, work: Work
) -> tuple[Network, list[str]]:
    """Apply the table of changes, if there is one, and the rest of the revision `asked`."""
    if request.changes is None:
        return network if asked == RevisionFacts() else revise(network, Revision(asked))[0], []
    work.report("Reading changes")
    table = read_changes(request.changes, list(network.columns), _encoding(network, request))
    network, effect = revise(network, Revision(asked).with_changes(table.changes))
    assert effect is not None
    return network, table.notices + _notices_of(table, effect, network)


def with_coordinates_and_turns(
    network: Network, request: BuildRequest, work: Work
) -> tuple[Network, list[str]]:
    notices: list[str] = []
    if request.coordinates is None and request.turns is None:
        return network, notices
    labels, encoding = label_finder(network.labels), _encoding(network, request)
    if request.coordinates is not None:
        work.report("Reading coordinates")
        crs = None if request.crs is None else str(request.crs)
        points, notices = read_coordinates(request.coordinates, labels, encoding, crs)
        network = replace(network, shapes=Shapes.straight(points, network.edge_count))
    if request.turns is not None:
        work.report("Reading turns")
        listed = read_turns(request.turns, labels, encoding)
        network, about_turns = _with_listed_turns(network, listed)
        notices += about_turns
    return network, notices


def read_given_spanner(network: Network, options: OracleOptions, work: Work) -> Graph | None:
    return None if options.spanner is None else read_spanner(options.spanner, network, work)


def read_pairs(pairs: PairSource, labels: Labels, recorded: RecordedOptions) -> tuple[Ints, Ints]:
    """Read the pairs for an index to hold, or for `verify` to check, as sources and targets."""
    return read_pair_list(pairs, labels, recorded.usable_encoding)


def _encoding(network: Network, request: BuildRequest) -> str | None:
    """Return the encoding of the files beside the graph."""
    return request.encoding or network.provenance.options.usable_encoding


def _notices_of(table: ChangeTable, effect: Effect, network: Network) -> list[str]:
    is_directed = network.directed
    has_ends = table.changes.ends[0].is_filled.any()
    advice = (
        "Ends mean only the direction in which they stand. " if is_directed and has_ends else ""
    )
    advice += "An edge that is closed already cannot be named."
    if not effect.has_match.any():
        raise InputError(
            f"no row of {table.name} matches an edge of {network.provenance.name}. Labels and "
            f"values must be written as in the graph. {advice}"
        )
    closed = counted(effect.closed, "arc" if is_directed else "edge")
    notices = [
        f"{table.name}: {closed} closed, {effect.heavier:,} made heavier, "
        f"{effect.lighter:,} made lighter"
    ]
    if not effect.has_match.all():
        rows = counted(int((~effect.has_match).sum()), "row")
        first = table.where(int(effect.has_match.argmin()))
        notices.append(WarningText(f"{table.name}: no edge matches {rows}, such as {first}"))
    return notices


def _with_listed_turns(network: Network, turns: TurnList) -> tuple[Network, list[str]]:
    bans = Sequences.of(turns.bans)
    notices = [type(notice)(f"{turns.name}: {notice}") for notice in turns.notices]
    if idle := _those_without_a_path(network, bans):
        first = next(where for ban, where in turns.bans.items() if ban in idle)
        said = f"no path could make {counted(len(idle), 'turn')} anyway, such as that in {first}"
        notices.append(
            WarningText(f"{turns.name}: {said}. A row has vertices in the order of travel")
        )
    if not len(bans):
        notices.append(WarningText(f"{turns.name}: there is no row, so no turn is banned"))
    return replace(network, rules=replace(network.rules, vertex_bans=bans)), notices


def _those_without_a_path(network: Network, bans: Sequences) -> set[tuple[int, ...]]:
    darts = network.open_darts
    steps = keys_of(bans.items[:-1], bans.items[1:])
    is_lacking = ~np.isin(steps, keys_of(network.tail[darts], network.head[darts]))
    # The last vertex of one ban and the first of the next are not a step.
    is_lacking[bans.first[1:-1] - 1] = False
    owners = np.searchsorted(bans.first, np.flatnonzero(is_lacking), side="right") - 1
    return {tuple(bans[i]) for i in owners.tolist()}
