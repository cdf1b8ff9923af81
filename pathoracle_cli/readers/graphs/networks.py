"""Makes a network of the rows that a reader has found, and says what that drops or merges."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pathoracle_cli.errors import WarningText
from pathoracle_cli.model.arrays import Reals, ones
from pathoracle_cli.model.network import Network, Provenance, Simplified, closed
from pathoracle_cli.model.recorded_options import RecordedOptions
from pathoracle_cli.readers.graphs.direction import (
    count_one_way,
    ways_back_listed,
    weights_both_ways,
)
from pathoracle_cli.readers.graphs.edges import Edges
from pathoracle_cli.readers.graphs.kept import kept_columns
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.system.limits import require_graph_size
from pathoracle_cli.system.messages import counted, option

# Lines are drawn either way, so up to this share of a layer's edges may have an opposite by chance.
MUTUAL_BY_CHANCE = 0.1


def network_of(
    name: str, edges: Edges, options: ReadOptions, recorded: RecordedOptions
) -> tuple[Network, list[str]]:
    """Return the network and the notices. Edge e is row e, even if that is closed both ways."""
    forward, backward, meant = _weights_of(edges, options.directed)
    require_graph_size(name, len(edges.labels), sum(map(len, meant)))
    network = Network(
        labels=edges.labels,
        first_end=edges.tails,
        second_end=edges.heads,
        forward_weight=forward,
        backward_weight=backward,
        directed=options.directed,
        provenance=Provenance(
            name=name,
            description=edges.description,
            options=replace(recorded, own_coordinates=edges.shapes is not None),
            weight_name=None if edges.weights is None else edges.weight_name,
            made_up_labels=edges.is_split_from_lines,
        ),
        columns=kept_columns(name, edges, options),
        shapes=edges.shapes,
        is_multigraph=edges.shapes is not None or recorded.coordinates or recorded.turns,
    )
    network.require_no_overflow()
    notices = list(edges.notices)
    if infinite := sum(int(np.count_nonzero(weights == np.inf)) for weights in meant):
        notices.append(f"{counted(infinite, 'infinite weight')} read as no edge")
    if not network.is_multigraph:
        notices += _dropped_notices(network)
    if options.directed:
        notices += _followed_notices(edges)
    elif not options.undirected:
        notices += _ignored_notices(edges, network.simplified)
    return network, notices


def _weights_of(edges: Edges, directed: bool) -> tuple[Reals, Reals, list[Reals]]:
    """Return the weights forward and backward, and those of the directions meant to be open."""
    if (directions := edges.directions) is None:
        weights = ones(len(edges.tails)) if edges.weights is None else edges.weights
        # A row that the format defines as an edge goes both ways, even in a directed index.
        is_two_way = not directed or edges.one_way is False
        return weights, weights if is_two_way else closed(len(weights)), [weights]
    forward, backward = weights_both_ways(edges, directions)
    if not directed:
        lighter = np.minimum(forward, backward)
        return lighter, lighter, [lighter[directions.forward | directions.backward]]
    goes_back = directions.backward & ~ways_back_listed(edges.tails, edges.heads, directions)
    backward[~goes_back] = np.inf
    # A loop that is open both ways counts once.
    goes_back &= ~(directions.forward & (edges.tails == edges.heads))
    return forward, backward, [forward[directions.forward], backward[goes_back]]


def _dropped_notices(network: Network) -> list[str]:
    notices, loops = [], np.flatnonzero(network.first_end == network.second_end)
    lighter = np.minimum(network.forward_weight[loops], network.backward_weight[loops])
    if open_loops := int((lighter < np.inf).sum()):
        notices.append(f"{counted(open_loops, 'self-loop')} dropped")
    if repeats := network.simplified.repeats:
        notices.append(f"{counted(repeats, 'parallel edge')} merged, keeping the lightest")
    return notices


def _followed_notices(edges: Edges) -> list[str]:
    if edges.directions:
        decided = f"{edges.directions.decider} decided the direction of each edge"
        uneven = counted(count_one_way(edges), "row")
        notices = [f"{decided}: {uneven} not the same both ways", *edges.directions.notices]
        if ways_back_listed(edges.tails, edges.heads, edges.directions).any():
            notices.append(
                "the table lists both directions of its two-way edges, so each row is one"
            )
        return notices
    return (
        ["the file is undirected, so each edge is an arc both ways"]
        if edges.one_way is False
        else []
    )


def _ignored_notices(edges: Edges, simplified: Simplified) -> list[str]:
    count, mutual, uneven = simplified.graph.edge_count, simplified.mutual, simplified.uneven
    merged = f"{counted(mutual, 'edge')} given in both directions"
    ignored = (
        f"the graph looks directed, and was read as undirected ({option('directed', True)} "
        "follows it)"
    )
    if edges.directions and (one_way := count_one_way(edges)):
        rows = counted(one_way, "row")
        return [
            WarningText(f"{ignored}: {edges.directions.decider} has {rows} not the same both ways")
        ]
    if edges.is_split_from_lines and mutual < MUTUAL_BY_CHANCE * count:
        return []
    all_mutual, says_so = mutual == count and not uneven, edges.one_way and not edges.directions
    is_two_way = edges.one_way is False or (edges.directions and not uneven)
    if all_mutual or is_two_way or not (says_so or mutual):
        return [f"{merged}, and merged"] if mutual else []
    lighter = f" ({uneven:,} with two weights, of which the lighter counts)" if uneven else ""
    return [WarningText(f"{ignored}: {merged}{lighter}, {count - mutual:,} in one")]
