"""How far the exact oracle contracts a graph. docs/oracles.md has the reasons for the constants."""

from __future__ import annotations

import math
from dataclasses import replace

from pathoracle_cli.oracles.choices import Choice
from pathoracle_cli.oracles.exact.contraction import Contraction, ContractionLimits
from pathoracle_cli.oracles.exact.hierarchy import ContractedGraph
from pathoracle_cli.oracles.model import Job
from pathoracle_cli.system.limits import BYTES_PER_VERTEX, require_memory
from pathoracle_cli.system.messages import option

# A table has between these many times √n landmarks, and so is linear. Contraction goes on to a
# narrower table only while landmarks have few arcs, since vertices then still have few gateways.
WIDEST_TABLE = 4
NARROWER_TABLES = 3, 2
FEW_ARCS = 10
BYTES_PER_TABLE_ENTRY = 12
# A round of contraction has two copies of each link.
BYTES_PER_ARC = 36
# Vertices are contracted in stages, each with a limit on links in × links out: first chains and
# dead ends, which need no good order, then sparse vertices, and for a table the rest.
CHAIN = 4
SPARSE = 16
DENSE = 10_000
# The first two stages end when the vertices within their limit are down to these shares.
LEAST_ON_CHAINS = 0.25
LEAST_SPARSE = 0.002
# Contraction and the table each get this much work for every vertex and arc of the graph.
WORK = 2000
# Where the core's arcs grow by this factor, it will not get small enough for a table.
GROWTH = 1.2
# In a small world over this share of the core has more than BUSY arcs.
BUSY = 32
BUSY_SHARE = 0.01


def table_landmarks(job: Job, width: int = WIDEST_TABLE) -> int:
    return min(job.options.landmarks or math.ceil(width * job.graph.n**0.5), job.graph.n)


def work_allowed(job: Job) -> int:
    return WORK * (job.graph.n + len(job.graph.head))


def contract_within_budget(job: Job) -> ContractedGraph:
    """Contract down to the landmarks of a table, or until that is clearly out of reach."""
    landmarks, work = table_landmarks(job), work_allowed(job)
    what = f"a table of {landmarks:,} landmarks"
    require_memory(
        BYTES_PER_TABLE_ENTRY * landmarks**2, what, f"Choose fewer with {option('landmarks')}."
    )
    require_memory(
        BYTES_PER_VERTEX * job.graph.n + BYTES_PER_ARC * len(job.graph.head),
        "contracting this graph for the exact oracle",
        "Without directions, the default oracle takes less on a dense graph. Or index a part.",
    )
    sparse = ContractionLimits(
        landmarks=landmarks, degree_product=SPARSE, work=work, least_movable=LEAST_SPARSE
    )
    chains = replace(sparse, degree_product=CHAIN, least_movable=LEAST_ON_CHAINS, candidates=1)
    dense = ContractionLimits(landmarks=landmarks, degree_product=DENSE, work=work, growth=GROWTH)

    contraction = Contraction(job.graph, job.work)
    if job.ranks is not None:
        narrowest = table_landmarks(job, NARROWER_TABLES[-1])
        if contraction.follow(job.ranks, replace(dense, landmarks=narrowest)):
            Choice.EARLIER_ORDER.log()
        else:
            Choice.EARLIER_ORDER_GIVEN_UP.log()
            contraction = Contraction(job.graph, job.work)
    contraction.run(chains)
    contraction.run(sparse)
    if _is_small_world(contraction):
        Choice.CONTRACTION_STOPS_EARLY.log()
    else:
        contraction.run(dense)
    for width in NARROWER_TABLES:
        if contraction.left <= landmarks and contraction.degrees.mean() < FEW_ARCS:
            Choice.NARROWER_TABLE.log()
            contraction.run(replace(dense, landmarks=table_landmarks(job, width)))
    return contraction.finish()


def _is_small_world(contraction: Contraction) -> bool:
    is_busy = contraction.degrees.mean(axis=0) > BUSY
    return bool(is_busy.mean() > BUSY_SHARE)
