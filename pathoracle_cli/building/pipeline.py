"""A build from top to bottom: read or restore, change, add turns, construct, and store."""

from __future__ import annotations

import os
from dataclasses import dataclass, replace

import numpy as np

from pathoracle_cli.building import inputs
from pathoracle_cli.building.base_index import BaseIndex
from pathoracle_cli.building.construction import construct, prepare
from pathoracle_cli.building.request import BuildRequest
from pathoracle_cli.building.storing import store
from pathoracle_cli.errors import warn_of
from pathoracle_cli.index.packing import QUICK, THOROUGH, Effort, Packer
from pathoracle_cli.index.reader import is_index
from pathoracle_cli.kernels.base import return_freed_memory
from pathoracle_cli.model.facts import Facts, RevisionFacts
from pathoracle_cli.model.network import Network
from pathoracle_cli.model.options import thread_count
from pathoracle_cli.model.turns.copies import routing_graph_of
from pathoracle_cli.oracles.model import Constants
from pathoracle_cli.oracles.options import OracleOptions
from pathoracle_cli.system.limits import threads_that_fit
from pathoracle_cli.system.work import Work


@dataclass(frozen=True)
class BuildReport:
    """What was read and what was built."""

    source: str
    layout: str
    """The input's format and columns, in words."""
    notices: list[str]
    """Everything that was guessed, merged or dropped."""
    facts: Facts
    file_bytes: int


def build_index(request: BuildRequest, constants: Constants | None = None) -> BuildReport:
    """Build the index. Tests and benchmarks pass `constants` to reach each method of a build."""
    recorded, work = request.record(), Work(thread_count(request.threads), request.progress)
    request.check_files()

    # Read the network, or restore it from an index.
    base = BaseIndex(request.graph, recorded) if is_index(request.graph) else None
    if base is None:
        network, options, notices = inputs.read_input(request, recorded, work)
    else:
        network, notices = base.read(work)
        options = base.oracle_options(request.oracle_options, network)
        inputs.require_applicable(request, options)

    # Change its weights, directions and columns, and add the coordinates and the banned turns.
    revision = base.revision(network) if base else RevisionFacts()
    network, about_changes = inputs.with_changes(network, request, revision, work)
    network, about_additions = inputs.with_coordinates_and_turns(network, request, work)
    warn_of(about_changes + about_additions)
    notices += about_changes + about_additions
    warm_start = base.warm_start(options, network) if base else None

    # Give a vertex a copy for each way of arriving that restricts where a path may go next.
    work = work._replace(threads=min(work.threads, threads_that_fit(network.n)))
    routing = routing_graph_of(network, work) if network.is_multigraph else None

    # Construct the oracle. The input is large, so only what the index needs of it is held.
    spanner, graph = inputs.read_given_spanner(network, options, work), network.graph
    network = _only_what_is_stored(network)
    prepared = prepare(graph, spanner, network, routing, options, work, constants or Constants())
    del graph, spanner
    return_freed_memory()
    compress = request.compress or (base.file.compression if base else "zstd")
    packer = Packer(_efforts(compress, options), work, warm_start.sections if warm_start else ())
    oracle, layout = construct(prepared, routing, warm_start, packer)

    # Store it, with the labels and the edges.
    facts = store(os.fspath(request.output), network, routing, prepared, oracle, layout, packer)
    return BuildReport(
        source=network.provenance.name,
        layout=network.provenance.description,
        notices=notices + prepared.notices,
        facts=facts,
        file_bytes=os.path.getsize(request.output),
    )


def _only_what_is_stored(network: Network) -> Network:
    """Drop the network's derived arrays, and its edges too if the graph has all that is stored."""
    if network.is_multigraph or network.columns:
        return replace(network)
    return network.only(np.empty(0, np.int32))


def _efforts(compress: str, options: OracleOptions) -> tuple[Effort, ...]:
    if compress == "none":
        return ()
    # The exact oracle is chosen for speed, and the others for size.
    return QUICK if options.oracle == "exact" else THOROUGH
