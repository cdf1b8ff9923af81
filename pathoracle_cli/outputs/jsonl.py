"""An object for each pair, as JSON Lines."""

from __future__ import annotations

import json

from pathoracle_cli.kernels.outputs.jsonl import JsonlSink
from pathoracle_cli.outputs.base import Complain, Fields
from pathoracle_cli.outputs.text import TextOutput, Write
from pathoracle_cli.places import Fault


class JsonlOutput(TextOutput[JsonlSink]):
    def __init__(self, fields: Fields, write: Write, complain: Complain) -> None:
        # An object has each key once.
        sums, lists = tuple(dict.fromkeys(fields.sums)), tuple(dict.fromkeys(fields.lists))
        super().__init__(fields._replace(sums=sums, lists=lists), write, complain)

    def new_sink(self) -> JsonlSink:
        names = [column.about.name for column in self.fields.sums + self.fields.lists]
        return JsonlSink(self.fields, [_as_json(name) + b": " for name in names])

    def add_fault(self, sink: JsonlSink, row: int, fault: Fault) -> None:
        source, target = (label or None for label in fault.labels)
        found: dict[str, object] = {"source": source, "target": target}
        found |= {"distance": None, "path": None, "lower_bound": None}
        if self.fields.sums:
            found["sum"] = {column.about.name: None for column in self.fields.sums}
        if self.fields.lists:
            found["along"] = {column.about.name: None for column in self.fields.lists}
        sink.add_text(_as_json(found | {"error": fault.message}) + b"\n")

    def warm_up(self) -> None:
        if self.fields.shows_path:
            self.fields.labels.add_json()


def _as_json(value: object) -> bytes:
    return json.dumps(value, ensure_ascii=False).encode(errors="replace")
