"""What a build reads beside its graph, and adds to it: changes, coordinates and turns."""

from __future__ import annotations

from dataclasses import dataclass, replace

from pathoracle_cli.building.changes import Effect, revise
from pathoracle_cli.building.listed_turns import with_listed_turns
from pathoracle_cli.errors import Doubt, InputError, OptionError, warn
from pathoracle_cli.index.sections.labels import lay_out_labels
from pathoracle_cli.model.facts import RevisionFacts
from pathoracle_cli.model.network import Shapes
from pathoracle_cli.model.options import OracleOptions, ReadOptions, TurnSource
from pathoracle_cli.model.revisions import Revision
from pathoracle_cli.readers.graphs.reading import Dataset
from pathoracle_cli.readers.lists.changes import ChangeTable, read_changes
from pathoracle_cli.readers.lists.coordinates import read_coordinates
from pathoracle_cli.readers.lists.turns import read_turns
from pathoracle_cli.system.messages import counted
from pathoracle_cli.system.work import Work


@dataclass(frozen=True, eq=False, kw_only=True)
class OtherInputs:
    """Each is a path, a table, or None."""

    turns: TurnSource | None
    coordinates: object
    changes: object

    def require_applicable(self, options: OracleOptions) -> None:
        if self.turns is not None and not (options.directed and options.oracle == "exact"):
            raise OptionError(
                "--turns needs an exact index that follows directions. Pass --directed, and "
                "no --oracle but exact."
            )

    def added_to(
        self, dataset: Dataset, asked: RevisionFacts, options: ReadOptions, is_map: bool, work: Work
    ) -> Dataset:
        """`asked` is what else is to be done to the graph, and `options` say how to read these."""
        notices: list[str] = []
        if self.changes is not None:
            work.report("Reading changes")
            kept_names = list(dataset.kept.columns) if dataset.kept else []
            table = read_changes(self.changes, kept_names, options.encoding)
            dataset, effect = revise(dataset, Revision(asked).with_changes(table.changes), is_map)
            assert effect is not None
            notices += table.notices + _notices_of(table, effect, dataset)
        elif asked != RevisionFacts():
            dataset, _ = revise(dataset, Revision(asked), is_map)
        if self.turns is not None or self.coordinates is not None:
            dataset, more = self._with_coordinates_and_turns(dataset, options, work)
            notices += more
        warn_of_doubts(notices, "")
        return replace(dataset, notices=dataset.notices + notices)

    def _with_coordinates_and_turns(
        self, dataset: Dataset, options: ReadOptions, work: Work
    ) -> tuple[Dataset, list[str]]:
        multigraph, notices = dataset.multigraph, list[str]()
        assert multigraph is not None
        labels = lay_out_labels(dataset.labels, dataset.graph.vertices).finder()
        if self.coordinates is not None:
            work.report("Reading coordinates")
            points, notices = read_coordinates(self.coordinates, labels, options)
            shapes = Shapes.straight(points, len(multigraph.tail) // 2)
            multigraph = replace(multigraph, shapes=shapes)
        if self.turns is not None:
            work.report("Reading turns")
            listed = read_turns(self.turns, labels, options.encoding)
            multigraph, about_turns = with_listed_turns(multigraph, listed)
            notices += about_turns
        return replace(dataset, multigraph=multigraph), notices


def warn_of_doubts(notices: list[str], prefix: str) -> None:
    for notice in notices:
        if isinstance(notice, Doubt):
            warn(prefix + notice)


def _notices_of(table: ChangeTable, effect: Effect, dataset: Dataset) -> list[str]:
    is_directed = dataset.graph.directed
    has_ends = table.changes.ends[0].is_filled.any()
    advice = (
        "Ends mean only the direction in which they stand. " if is_directed and has_ends else ""
    )
    advice += "An edge that is closed already cannot be named."
    if not effect.has_match.any():
        raise InputError(
            f"no row of {table.name} matches an edge of {dataset.name}. Labels and values must be "
            f"written as in the graph. {advice}"
        )
    closed = counted(effect.closed, "arc" if is_directed else "edge")
    notices = [
        f"{table.name}: {closed} closed, {effect.heavier:,} made heavier, "
        f"{effect.lighter:,} made lighter"
    ]
    if not effect.has_match.all():
        rows = counted(int((~effect.has_match).sum()), "row")
        first = table.where(int(effect.has_match.argmin()))
        notices.append(Doubt(f"{table.name}: no edge matches {rows}, such as {first}"))
    return notices
