"""The notices about a map: what was left out and why, and what became of its restrictions."""

from __future__ import annotations

from collections import Counter

from pathoracle_cli.readers.osm.nodes import Nodes
from pathoracle_cli.readers.osm.restrictions import Fate, Restrictions
from pathoracle_cli.readers.osm.streets import Streets
from pathoracle_cli.readers.osm.tags import LeftOut
from pathoracle_cli.readers.osm.ways import Ways
from pathoracle_cli.system.messages import counted, quoted


def left_out_notices(left_out: Counter[LeftOut]) -> list[str]:
    reasons = ", ".join(f"{left_out[why]:,} {why.value}" for why in LeftOut if left_out[why])
    return [f"{counted(left_out.total(), 'way')} left out: {reasons}"] if reasons else []


def map_notices(
    ways: Ways, nodes: Nodes, streets: Streets, restrictions: Restrictions | None
) -> list[str]:
    """Return the notices about a map. `restrictions` is None if it was read as undirected."""
    without_edges = Counter({LeftOut.NO_NODES: int(streets.is_empty.sum())})
    notices = left_out_notices(ways.left_out + without_edges)
    if cut := int((streets.lacks_nodes & ~streets.is_empty).sum()):
        notices.append(f"{counted(cut, 'way')} cut where the file lacks a node")
    if barriers := int(nodes.is_barrier[streets.vertex_nodes].sum()):
        notices.append(f"no route passes {counted(barriers, 'barrier')}")
    if restrictions is None:
        notices.append("without directions, no one-way rule or turn restriction is applied")
    elif restrictions.fates:
        notices.append(_restriction_notice(restrictions))
    conditional = {
        "way": ways.conditional,
        "barrier": nodes.conditional,
        "turn restriction": restrictions.conditional if restrictions else 0,
    }
    if things := [counted(count, thing) for thing, count in conditional.items() if count]:
        notices.append(f"conditions of time (*:conditional) not applied: {', '.join(things)}")
    return notices + _puzzle_notices(ways)


def _restriction_notice(restrictions: Restrictions) -> str:
    counts = restrictions.fates
    shown = (x for x in Fate if counts[x] or x is Fate.APPLIED)
    fates = ", ".join(f"{counts[fate]:,} {fate.value}" for fate in shown)
    example = f" (such as {restrictions.first_broken})" if restrictions.first_broken else ""
    return f"{counted(counts.total(), 'turn restriction')}: {fates}{example}"


def _puzzle_notices(ways: Ways) -> list[str]:
    unknown_tags = [road.unknown_tag for road in ways.roads]
    found = [unknown_tag for road in ways.road.tolist() if (unknown_tag := unknown_tags[road])]
    said = f"{counted(len(found), 'way')} with a value that was not understood and passed over"
    return [f"{said}, such as {quoted(found[0])}"] if found else []
