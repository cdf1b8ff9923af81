"""Times OSRM's queries. It runs in OSRM's own environment, and so imports nothing of ours.

python osrm_client.py FILES.osrm CH|MLD QUESTIONS.json > RESULT.json

The questions are `trips`, each two points, and the `sources` and `targets` of a table. A point is
a longitude and a latitude.
"""

from __future__ import annotations

import json
import sys
import timeit
from collections.abc import Callable
from pathlib import Path
from typing import Any

import osrm

REPEATS = 3
Point = tuple[float, float]


def route(ends: list[Point], **options: str) -> Any:
    """Return a request for no more than we give: no hints, steps or alternatives."""
    request = osrm.RouteParameters(coordinates=ends, generate_hints=False, **options)
    request.skip_waypoints = True
    return request


def table(sources: list[Point], targets: list[Point]) -> Any:
    request = osrm.TableParameters(
        coordinates=sources + targets,
        sources=range(len(sources)),
        destinations=range(len(sources), len(sources) + len(targets)),
        annotations=["duration"],
        generate_hints=False,
    )
    request.skip_waypoints = True
    return request


def seconds_each(service: Callable[[Any], object], requests: list[Any]) -> float:
    """Return the seconds that one request takes, without making it or reading its answer."""

    def ask_all() -> None:
        for request in requests:
            service(request)

    return min(timeit.repeat(ask_all, number=1, repeat=REPEATS)) / len(requests)


def measures(engine: Any, ends: list[Point]) -> tuple[float, float] | None:
    """Return the seconds and the metres of a trip, or None if it has no route."""
    try:
        found = engine.Route(route(ends, overview="false"))["routes"][0]
    except RuntimeError as error:
        if "NoRoute" not in str(error):
            raise
        return None
    return found["duration"], found["distance"]


def main(files: str, algorithm: str, questions: str) -> None:
    engine = osrm.OSRM(storage_config=files, algorithm=algorithm, use_shared_memory=False)
    asked = json.loads(Path(questions).read_text())
    sources, targets = (list(map(tuple, asked[end])) for end in ("sources", "targets"))
    trips = [list(map(tuple, ends)) for ends in asked["trips"]]
    answers = [measures(engine, ends) for ends in trips]
    trips = [ends for ends, answer in zip(trips, answers, strict=True) if answer]

    # There are two ways to ask for a distance, and the faster one counts.
    by_route = seconds_each(engine.Route, [route(ends, overview="false") for ends in trips])
    by_table = seconds_each(engine.Table, [table([start], [end]) for start, end in trips])
    lines = [route(ends, overview="full", geometries="geojson") for ends in trips]
    whole_table = seconds_each(engine.Table, [table(sources, targets)])
    result = {
        "distance_us": min(by_route, by_table) * 1e6,
        "line_us": seconds_each(engine.Route, lines) * 1e6,
        "cell_ns": whole_table / (len(sources) * len(targets)) * 1e9,
        "answers": answers,
    }
    json.dump(result, sys.stdout)


if __name__ == "__main__":
    main(*sys.argv[1:])
