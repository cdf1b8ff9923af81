"""The last step of a build: it gathers the sections and the facts, and writes the index."""

from __future__ import annotations

from pathoracle_cli.building.construction import Prepared
from pathoracle_cli.index.packing import Packer
from pathoracle_cli.index.sections.graph import Layout
from pathoracle_cli.index.sections.labels import lay_out_labels
from pathoracle_cli.index.sections.network import lay_out_network
from pathoracle_cli.index.structure import FORMAT_VERSION, GATEWAYS_IN_VERSION_2
from pathoracle_cli.index.writer import write_index
from pathoracle_cli.model.facts import NO_STRETCH, Facts
from pathoracle_cli.model.network import Network
from pathoracle_cli.model.options import ORACLES
from pathoracle_cli.model.turns.copies import RoutingGraph
from pathoracle_cli.oracles.model import Oracle


def store(
    path: str,
    network: Network,
    routing: RoutingGraph | None,
    prepared: Prepared,
    oracle: Oracle,
    layout: Layout,
    packer: Packer,
) -> Facts:
    graph, options, provenance = prepared.job.graph, prepared.job.options, network.provenance
    order, counts = prepared.order[layout.order], prepared.counts
    lacking_edges = graph.edge_count - layout.stored.edge_count
    labels = lay_out_labels(network.labels, order, routing.original if routing else None)
    edges = lay_out_network(network, routing, layout.stored, order, is_whole=not lacking_edges)
    has_tunings = "tuning" in ORACLES[options.oracle].options
    facts = Facts(
        oracle=options.oracle,
        tuning=(options.tuning or "practical") if has_tunings else None,
        parameters={**oracle.parameters, **options.counts, "seed": options.seed},
        guarantee=oracle.guarantee,
        spanner=oracle.spanner if lacking_edges else NO_STRETCH,
        query=oracle.query,
        levels=layout.levels,
        vertices=network.n,
        edges=counts.edges,
        stored_edges=counts.edges - lacking_edges,
        components=counts.components,
        largest_component=int(graph.component_sizes[0]),
        weighted=prepared.job.weighted,
        directed=graph.directed,
        weight_scale=prepared.scale or 1,
        exact_sums=prepared.scale is not None,
        direct_labels=labels.direct,
        integer_labels=labels.all_integers,
        graph_fingerprint=counts.fingerprint,
        read_options=provenance.options,
        hierarchy=layout.hierarchy,
        strong_components=counts.strong_components,
        kept=edges.kept,
        multigraph=edges.multigraph,
        credit=provenance.credit,
        weight_name=provenance.weight_name,
        made_up_labels=provenance.made_up_labels,
        has_parallels=provenance.has_parallels and not lacking_edges,
        revisions=[revision.facts for revision in provenance.revisions],
    )
    columns = {**labels.columns, **layout.columns, **edges.columns}
    write_index(path, facts.as_dict(), columns, packer, _version_for(facts))
    return facts


def _version_for(facts: Facts) -> int:
    """Return the lowest format version that holds the index, so that more releases can open it."""
    has_few_gateways = all(level.gateways <= GATEWAYS_IN_VERSION_2 for level in facts.levels)
    return 2 if has_few_gateways and facts.multigraph is None else FORMAT_VERSION
