from typing import Any

from pathoracle_cli.kernels.maps.shapes import StoredShapes
from pathoracle_cli.kernels.search.batch import Sink

LATITUDE_BITS: int

class SketchSink(Sink):
    own: Any
    edges: Any
    routes: list[tuple[str, str, float, list[int]]]
    room_for_routes: int
    notes_sources: bool
    notes_targets: bool
    def __init__(self, own: Sink, edges: Sink | None, fields: object) -> None: ...
    def hand_over(self) -> tuple[int, bytes, bytes]: ...

def positions_of(shapes: StoredShapes, places: object) -> list[int]: ...
