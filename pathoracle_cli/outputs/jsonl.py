"""An object for each pair, as JSON Lines."""

from __future__ import annotations

import json

from pathoracle_cli.kernels.outputs import JsonlSink
from pathoracle_cli.model.places import RowError
from pathoracle_cli.outputs.base import Fields
from pathoracle_cli.outputs.text import Streams, TextOutput


class JsonlOutput(TextOutput[JsonlSink]):
    def __init__(self, fields: Fields, streams: Streams) -> None:
        super().__init__(fields.without_repeats(), streams)
        columns = self.fields.sums + self.fields.lists
        self.keys = [as_json(column.about.name) + b": " for column in columns]

    def new_sink(self) -> JsonlSink:
        return JsonlSink(self.fields, self.keys)

    def add_error(self, sink: JsonlSink, row: int, error: RowError) -> None:
        sink.add_text(as_json(self.object_of(error)) + b"\n")

    def object_of(self, error: RowError) -> dict[str, object]:
        source, target = (label or None for label in error.labels)
        found: dict[str, object] = {"source": source, "target": target}
        found |= {"distance": None, "path": None, "lower_bound": None}
        if self.fields.sums:
            found["sum"] = {column.about.name: None for column in self.fields.sums}
        if self.fields.lists:
            found["along"] = {column.about.name: None for column in self.fields.lists}
        return found | {"error": error.message}

    def warm_up(self) -> None:
        if self.fields.shows_path:
            self.fields.labels.add_json()


def as_json(value: object) -> bytes:
    return json.dumps(value, ensure_ascii=False).encode(errors="replace")
