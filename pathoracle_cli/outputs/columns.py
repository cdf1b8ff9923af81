"""What CSV and Parquet share: columns with names, which are settled before the first row."""

from __future__ import annotations

from pathoracle_cli.model.places import Pairs
from pathoracle_cli.outputs.base import Fields
from pathoracle_cli.outputs.text import OwnTextSink, Streams, TextOutput

SNAPS = "source_snap", "target_snap"


class ColumnOutput(TextOutput[OwnTextSink]):
    """An output with named columns, which include the snaps if its first batch has points."""

    def __init__(self, fields: Fields, streams: Streams) -> None:
        super().__init__(fields.without_repeats(), streams)
        self.shows_snaps = self._has_begun = self._has_left_out_snaps = False

    @property
    def names(self) -> list[str]:
        first = ["source", "target", "distance", *(["path"] if self.fields.shows_path else [])]
        last = SNAPS if self.shows_snaps else ()
        return [*first, *self.fields.kept_names([*first, *last]), *last]

    def begin(self) -> None:
        """Start the output, once its columns are known."""

    def prepare_for(self, pairs: Pairs) -> None:
        has_points = pairs.sources.table.has_points or pairs.targets.table.has_points
        if not self._has_begun:
            self.shows_snaps, self._has_begun = has_points, True
            self.begin()
        elif has_points and not (self.shows_snaps or self._has_left_out_snaps):
            self._has_left_out_snaps = True
            self.notify(
                f"the first rows had no points, so there are no columns {' and '.join(SNAPS)}"
            )

    def finish(self) -> None:
        if not self._has_begun:
            self.begin()
