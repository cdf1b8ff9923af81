"""A FeatureCollection of GeoJSON (RFC 7946), with a feature on each line."""

from __future__ import annotations

from collections.abc import Iterable

from pathoracle_cli.kernels.outputs import FeatureSink, JsonlSink, LineTexts
from pathoracle_cli.model.places import RowError
from pathoracle_cli.outputs.base import Fields
from pathoracle_cli.outputs.jsonl import JsonlOutput, as_json
from pathoracle_cli.outputs.text import Streams, Write


class Collection:
    """A writer of a FeatureCollection, which adds the text around the features."""

    _START = b'{"type": "FeatureCollection", "features": ['

    def __init__(self, write: Write) -> None:
        self._write, self._is_empty = write, True

    def add(self, features: bytes | memoryview) -> None:
        """Write features, each of which must start with a comma and a line end."""
        if self._is_empty:
            self._write(self._START)
            features, self._is_empty = features[1:], False
        self._write(features)

    def finish(self) -> None:
        self._write(self._START + b"]}\n" if self._is_empty else b"\n]}\n")


class GeojsonOutput(JsonlOutput):
    """An output with a line feature for each pair, whose properties are those of JSON Lines."""

    def __init__(self, fields: Fields, streams: Streams) -> None:
        super().__init__(fields, streams)
        self._collection = Collection(streams.write)
        self.write = self._collection.add
        self._sinks: list[FeatureSink] = []
        self._line_texts: LineTexts | None = None

    def new_sink(self) -> FeatureSink:
        self._sinks.append(sink := FeatureSink(self.fields, self.keys))
        sink.line_texts = self._line_texts
        return sink

    def add_error(self, sink: JsonlSink, row: int, error: RowError) -> None:
        sink.add_text(
            _listed({"type": "Feature", "properties": self.object_of(error), "geometry": None})
        )

    def warm_up(self) -> None:
        """Give the sinks the texts of the lines. A busy sink may take them up between two rows."""
        super().warm_up()
        assert self.fields.shapes is not None
        if not (texts := LineTexts(self.fields.shapes)).crosses_date_line:
            self._line_texts = texts
            for sink in self._sinks:
                sink.line_texts = texts

    def finish(self) -> None:
        self._collection.finish()


def write_features(features: Iterable[dict[str, object]], write: Write) -> None:
    collection = Collection(write)
    for feature in features:
        collection.add(_listed(feature))
    collection.finish()


def _listed(feature: dict[str, object]) -> bytes:
    return b",\n" + as_json(feature)
