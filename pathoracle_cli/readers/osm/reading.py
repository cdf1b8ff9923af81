"""Reads a map as a network, with its times, lengths, shapes and turn rules."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from tempfile import TemporaryFile

import numpy as np

from pathoracle_cli.errors import InputError, WarningText
from pathoracle_cli.model.arrays import Longs, Reals, ints
from pathoracle_cli.model.columns import DictionaryColumn
from pathoracle_cli.model.geodesy import to_thousandths
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.model.network import Network, Provenance, Sequences, Shapes, TurnRules
from pathoracle_cli.model.recorded_options import RecordedOptions
from pathoracle_cli.readers.graphs.edge_tables.columns import ROW
from pathoracle_cli.readers.graphs.kept import row_numbers
from pathoracle_cli.readers.osm.nodes import NodeCollector, Nodes
from pathoracle_cli.readers.osm.osm_file import OsmFile, temporary_file_error
from pathoracle_cli.readers.osm.profile import recorded_profile
from pathoracle_cli.readers.osm.restrictions import RestrictionReader
from pathoracle_cli.readers.osm.streets import Streets, cut_into_streets
from pathoracle_cli.readers.osm.summary import left_out_notices, map_notices
from pathoracle_cli.readers.osm.tags import LeftOut, TagReader
from pathoracle_cli.readers.osm.ways import WayCollector, Ways
from pathoracle_cli.readers.stream.source import Source
from pathoracle_cli.system.limits import require_graph_size
from pathoracle_cli.system.messages import option, quoted
from pathoracle_cli.system.work import Work

CREDIT = "© OpenStreetMap contributors, under the ODbL: https://www.openstreetmap.org/copyright"
# These columns are computed, and not read from tags.
COMPUTED = "metres", "seconds", "way_id"
ALWAYS_KEPT = *COMPUTED, "name"
# One km/h, in metres a second.
_ONE_KM_PER_HOUR = 1000 / 3600


def read_map(source: Source, options: RecordedOptions, work: Work) -> tuple[Network, list[str]]:
    """Return the network and the notices. The options must come from `options_for_a_map`."""
    source.report_to(work)
    assert options.profile_rules is not None
    reader = TagReader(recorded_profile(options.profile_rules))
    tags = [name for name in options.kept_names if name not in (*COMPUTED, ROW)]
    file = OsmFile(
        source, options.encoding, ["restriction", *reader.restriction_keys], work.threads
    )
    try:
        with TemporaryFile() as scratch, TemporaryFile() as all_nodes:
            way_collector = WayCollector(file.name, reader, tags)
            node_collector = NodeCollector(file.name, reader, all_nodes)
            for piece in file.pieces(scratch):
                way_collector.add(piece)
                node_collector.add(piece)
            ways = way_collector.finish()
            if not len(ways.nodes):
                raise _no_roads(file.name, options, ways)
            node_ids, node_of_ref = np.unique(ways.nodes, return_inverse=True)
            nodes = node_collector.finish(node_ids, work)
    except OSError as error:
        raise temporary_file_error(file.name, error.strerror or str(error)) from None
    work.report("Cutting roads into edges")
    streets = cut_into_streets(ways, nodes, node_of_ref, options.directed)
    if not len(streets.way):
        raise _no_roads(file.name, options, ways)
    weight = "unweighted" if options.unweighted else f"weight = {options.weight}"
    words = f"OpenStreetMap {file.kind}", f"profile {quoted(str(options.profile))}", weight
    provenance = Provenance(
        name=file.name,
        description="; ".join([*words, *source.compression]),
        options=options,
        credit=CREDIT,
        weight_name=options.weight,
    )
    network, restrictions = _network_of(ways, nodes, streets, provenance), None
    require_graph_size(file.name, network.n, network.edge_count)
    if options.directed:
        vertex_ids = nodes.ids[streets.vertex_nodes]
        restrictions = RestrictionReader(ways, streets, network, vertex_ids).read(reader)
        network = replace(network, rules=_rules(ways, nodes, streets, restrictions.bans))
    empty = [key for key in tags if key != "name" and not network.columns[key].is_filled.any()]
    return network, map_notices(ways, nodes, streets, restrictions) + [
        WarningText(f"no road has the tag {quoted(key)}, so it is kept empty") for key in empty
    ]


def _no_roads(name: str, options: RecordedOptions, ways: Ways) -> InputError:
    left_out = left_out_notices(ways.left_out + Counter({LeftOut.NO_NODES: len(ways.ids)}))
    advice = (
        "Check that it is whole and has ways with a highway tag, or try another "
        f"{option('profile')}."
    )
    if len(ways.ids):
        advice = "It needs the nodes of its ways too. In Overpass, end with: (._;>;); out;"
    why = f" ({left_out[0]})" if left_out else ""
    profile = quoted(str(options.profile))
    return InputError(f"{name} has no road for the profile {profile}{why}. {advice}")


def _network_of(ways: Ways, nodes: Nodes, streets: Streets, provenance: Provenance) -> Network:
    options, road = provenance.options, ways.road[streets.way]
    speeds = np.array([x.speeds for x in ways.roads], np.float64)[road]
    # Like the speeds, these have a row for each edge, with its two directions.
    metres = to_thousandths(streets.metres)[:, None].repeat(2, axis=1)
    seconds = to_thousandths(_seconds(ways, streets, speeds))
    weights = seconds if options.weight == "seconds" else metres
    weights = np.where(speeds > 0, 1.0 if options.unweighted else weights, np.inf)
    times = DictionaryColumn.of_thousandths(seconds.reshape(-1))
    edge = np.arange(2 * len(road)) >> 1
    if not options.directed:
        # An undirected edge has the weight and the time of its lighter direction.
        lighter = 2 * edge + (weights[:, 1] < weights[:, 0])[edge]
        weights, times = weights.reshape(-1)[lighter].reshape(-1, 2), times.at(lighter)
    columns = {
        "metres": DictionaryColumn.of_thousandths(metres[:, 0]).at(edge),
        "seconds": times,
        "way_id": DictionaryColumn(streets.way[edge], _labels(ways.ids)),
        **{key: column.at(streets.way[edge]) for key, column in ways.tags.items()},
    }
    if ROW in options.kept_names:
        columns[ROW] = row_numbers(len(road)).at(edge)
    if (name := options.weight) is not None:
        columns[name] = replace(columns[name], is_weight=True, equals_weights=True)
    return Network(
        labels=_labels(nodes.ids[streets.vertex_nodes]),
        first_end=streets.tails,
        second_end=streets.heads,
        forward_weight=weights[:, 0],
        backward_weight=weights[:, 1],
        directed=options.directed,
        provenance=provenance,
        columns={name: columns[name] for name in options.kept_names},
        shapes=Shapes(
            vertices=nodes.points[streets.vertex_nodes],
            first_bend=streets.first_bend,
            bends=streets.bends,
            takes_no_points=np.array([x.takes_no_points for x in ways.roads])[road],
        ),
        is_multigraph=True,
    )


def _seconds(ways: Ways, streets: Streets, speeds: Reals) -> Reals:
    """Return each edge's seconds in both directions. A closed one has the time of the open one."""
    speeds = np.where(speeds > 0, speeds, speeds[:, ::-1])
    seconds = streets.metres[:, None] / (speeds * _ONE_KM_PER_HOUR)
    # A ferry's edges share its duration by their lengths, unless a part of it is missing.
    durations = np.array([x.duration or 0 for x in ways.roads])[ways.road]
    lengths = np.bincount(streets.way, streets.metres, len(ways.ids))
    timed = np.flatnonzero(((durations > 0) & (lengths > 0) & ~streets.lacks_nodes)[streets.way])
    way = streets.way[timed]
    seconds[timed] = (durations[way] * streets.metres[timed] / lengths[way])[:, None]
    return seconds


def _labels(ids: Longs) -> LabelList:
    return LabelList.of([b"%d" % x for x in ids.tolist()])


def _rules(ways: Ways, nodes: Nodes, streets: Streets, bans: list[list[int]]) -> TurnRules:
    is_local = np.array([x.is_local for x in ways.roads])[ways.road[streets.way]]
    return TurnRules(
        edge_bans=Sequences.of(bans),
        barriers=ints(np.flatnonzero(nodes.is_barrier[streets.vertex_nodes])),
        local_darts=ints(np.flatnonzero(is_local)),
        turns_round_anywhere=False,
    )
