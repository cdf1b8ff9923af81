"""The choices that a build makes by itself, which it logs at the level DEBUG.

Each choice leads to code that only some graphs reach. The generated test reads the log, and fails
unless its graphs reach every one. So a new method or fallback gets a line here.
"""

from __future__ import annotations

import logging
from enum import Enum

_LOG = logging.getLogger(__name__)


class Choice(Enum):
    # The paper's oracles.
    CONTRACTED_CORE = "the core is the graph without its dead ends, chains and small junctions"
    THINNED_CORE = "the core is the graph without its heaviest edges"
    TOO_DENSE_TO_CONTRACT = "the graph is too dense to be contracted"
    CONTRACTION_DOES_NOT_PAY = "contraction leaves too much, so the whole graph is searched"
    THINNING_DOES_NOT_PAY = "too few edges are heavy, so the whole graph is searched"
    FOREST_FROM_CORE = "the gateways are carried over from the core"
    FOREST_BESIDE_CORE = "sums are not strict, so the gateways are found in the whole graph"
    EXPANSION_BY_RUNS = "shortcuts are expanded run by run"
    EXPANSION_BY_EDGES = "sums are not strict, so shortcuts are expanded edge by edge"
    SMALL_WORLD = "the graph is a small world, so its busiest vertices are the top landmarks"
    MESH_WITH_4_GATEWAYS = "the graph is a mesh, and gets 4 gateways"
    MESH_WITH_8_GATEWAYS = "the graph is a mesh, and gets 8 gateways"
    MESH_WITH_16_GATEWAYS = "the graph is a mesh, and gets 16 gateways"
    COMPONENT_WITHOUT_LANDMARKS = "a component is too small to get landmarks"
    OVERFULL_BALL = "a ball is far too large, so its centre becomes a landmark"
    SAMPLE_REDRAWN = "a sample is far from its expected size, and is drawn again"
    ORACLE_REDRAWN = "the oracle is far over its expected size, and is built again"
    CLUSTER_SPANNER = "the spanner is made of clusters"
    GREEDY_SPANNER = "the spanner is the greedy one"
    GIVEN_SPANNER = "the spanner is the user's"

    # The exact oracle.
    EARLIER_ORDER = "vertices are contracted in the order of the earlier index"
    EARLIER_ORDER_GIVEN_UP = "the order of the earlier index passes a limit, and is given up"
    CONTRACTION_STOPS_EARLY = "the graph is a small world, so contraction stops early"
    NARROWER_TABLE = "the landmarks have few arcs, so contraction goes on"
    TABLE_TOO_LARGE = "too much is left for a table"
    TOO_MANY_GATEWAYS = "the vertices get too many gateways, so the table is given up"
    HUB_LABELS_NOT_BEGUN = "a sample says that hub labels would be too large"
    HUB_LABELS_GIVEN_UP = "the hub labels pass their budget, and are given up"
    CORE_SEARCH = "queries will search the core"
    PLAIN_SEARCH = "queries will search the graph"

    def log(self) -> None:
        _LOG.debug(self.value)
