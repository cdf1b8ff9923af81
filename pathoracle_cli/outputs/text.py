"""What the outputs of text share. formats/text.md specifies their rows."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import Any, TypeVar

from pathoracle_cli.kernels.outputs.text_sink import TextSink
from pathoracle_cli.outputs import TEXT_OUTPUTS
from pathoracle_cli.outputs.base import Complain, Fields, Output

OwnTextSink = TypeVar("OwnTextSink", bound=TextSink)
Write = Callable[[memoryview], None]

_ESCAPES = str.maketrans({"\\": "\\\\", "\t": "\\t", "\r": "\\r", "\n": "\\n"})


class TextOutput(Output[OwnTextSink]):
    """The text that `write` gets is good only during the call."""

    def __init__(self, fields: Fields, write: Write, complain: Complain) -> None:
        super().__init__(complain)
        self.fields, self.write = fields, write

    def deliver(self, sink: OwnTextSink) -> None:
        if sink.size:
            self.write(sink.view())
            sink.clear()


def text_output(name: str, fields: Fields, write: Write, complain: Complain) -> Output[Any]:
    """The one for an `--output-format`."""
    module, kind = TEXT_OUTPUTS[name]
    make: type[TextOutput[Any]] = getattr(import_module(f"{__package__}.{module}"), kind)
    return make(fields, write, complain)


def as_field(label: str) -> bytes:
    """A label as it stands between tabs."""
    return label.translate(_ESCAPES).encode(errors="replace")
