"""The first steps of a build, repeated for `verify`: reading the graph, and revising it."""

from __future__ import annotations

import os

from pathoracle_cli.building.changes import revise
from pathoracle_cli.errors import OptionError
from pathoracle_cli.index.reader import IndexFile, is_index
from pathoracle_cli.index.sections.network import read_network
from pathoracle_cli.index.sections.revisions import read_revisions
from pathoracle_cli.model.facts import Facts
from pathoracle_cli.model.network import Network
from pathoracle_cli.readers.graphs.reading import read_graph
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.system.work import Work


def read_original(source: object, file: IndexFile, facts: Facts, work: Work) -> list[Network]:
    """Return the networks that the index may have been made of, the likeliest first.

    The source may be an index that has some of the revisions already, or a file in which the user
    has made the same changes.
    """
    if is_index(source):
        other = IndexFile(os.fspath(source))
        given = read_network(other, other.read_facts())
    else:
        _require_known_options(file, facts)
        given = read_graph(source, facts.read_options, work)
    revisions = read_revisions(file, facts)[len(given.provenance.revisions) :]
    if not revisions:
        return [given]
    has_lost_parallels = facts.stored_edges == facts.edges and not facts.has_parallels
    revised = given.with_provenance(has_parallels=False) if has_lost_parallels else given
    for revision in revisions:
        revised, _ = revise(revised, revision)
    return [revised, given]


def _require_known_options(file: IndexFile, facts: Facts) -> None:
    try:
        ReadOptions.of(facts.read_options)
    except OptionError as error:
        raise OptionError(
            f"this release cannot read the graph as the build of {file.damaged.name} did: {error} "
            "Upgrade pathoracle, or verify the index without its graph."
        ) from None
