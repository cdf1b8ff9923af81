"""What the outputs of the shell share. formats/text.md specifies their rows."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import Any, NamedTuple, TypeVar

from pathoracle_cli.kernels.outputs import TextSink
from pathoracle_cli.outputs import OUTPUT_FORMATS
from pathoracle_cli.outputs.base import Complain, Fields, Notify, Output

OwnTextSink = TypeVar("OwnTextSink", bound=TextSink)
Write = Callable[[bytes | memoryview], None]

_ESCAPES = str.maketrans({"\\": "\\\\", "\t": "\\t", "\r": "\\r", "\n": "\\n"})


class Streams(NamedTuple):
    """The callbacks that take an output's bytes, errors and notices."""

    write: Write
    """The callback for the output's bytes, which are valid only during the call."""
    complain: Complain
    notify: Notify
    is_csv_file: bool = False


class TextOutput(Output[OwnTextSink]):
    def __init__(self, fields: Fields, streams: Streams) -> None:
        super().__init__(streams.complain, streams.notify)
        self.fields, self.write = fields, streams.write

    def deliver(self, sink: OwnTextSink) -> None:
        if sink.size:
            self.write(sink.view())
            sink.clear()


def text_output(name: str, fields: Fields, streams: Streams) -> Output[Any]:
    """Return the output for the `--output-format` of that name."""
    module = import_module(f"{__package__}.{name}")
    make: type[TextOutput[Any]] = getattr(module, OUTPUT_FORMATS[name].output)
    return make(fields, streams)


def as_field(label: str) -> bytes:
    """Return a label as a field of TSV, with its backslashes, tabs and line ends escaped."""
    return label.translate(_ESCAPES).encode(errors="replace")
