"""Reads the GRAPH of `verify` as the build did, and does to it what has been done since."""

from __future__ import annotations

import os
from dataclasses import replace

from pathoracle_cli.building.changes import revise
from pathoracle_cli.index.reader import IndexFile, is_index
from pathoracle_cli.index.sections.network import read_dataset
from pathoracle_cli.index.sections.revisions import read_revisions
from pathoracle_cli.querying.engine import Engine
from pathoracle_cli.readers.graphs.reading import Dataset, read_graph
from pathoracle_cli.system.work import Work


def read_original(source: object, engine: Engine, work: Work) -> list[Dataset]:
    """The graphs that the index may have been made of, the likeliest first.

    An index has been revised in some ways already. A file may be one in which the user has made the
    same changes.
    """
    facts = engine.facts
    if isinstance(source, str | os.PathLike) and is_index(os.fspath(source)):
        file = IndexFile(os.fspath(source))
        given = read_dataset(file, file.read_facts())
    else:
        given = read_graph(source, facts.read_options, work)
    has_lost_parallels = facts.stored_edges == facts.edges and not facts.has_parallels
    revised = replace(given, has_parallels=False) if has_lost_parallels else given
    revisions = read_revisions(engine.file, facts)[len(given.revisions) :]
    for revision in revisions:
        revised, _ = revise(revised, revision, is_map=facts.read_options.profile is not None)
    return [revised, given] if revisions else [given]
