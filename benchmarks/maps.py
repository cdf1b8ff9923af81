"""Measures builds from OpenStreetMap files."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

import osmium

from benchmarks import ours
from benchmarks.ours import Row
from benchmarks.subjects import Subject
from pathoracle_cli import open_index
from pathoracle_cli.model.options import PROFILES

COPIES = 10
# Each copy's ids and longitudes are this much higher than those of the last.
ID_STEP, DEGREE_STEP = 10**11, 1


def maps(subjects: list[Subject], scratch: Path) -> Iterator[Row]:
    """A map with the other profiles than the car, and by car ten copies of it side by side."""
    for subject in subjects:
        for profile in [name for name in PROFILES if name != "car"]:
            yield {"graph": subject.name, **_built(subject.path, scratch / "index", profile)}
        copies = write_side_by_side(subject.path, scratch / "copies.osm.pbf")
        yield {"graph": f"{COPIES} × {subject.name}", **_built(copies, scratch / "index", "car")}


def _built(path: Path, index: Path, profile: str) -> Row:
    row = ours.best_build(path, index, "--profile", profile)
    facts = open_index(index).inspect()
    about = {key: facts[key] for key in ("vertices", "edges", "top_metric")}
    return {"method": profile, **about, **row}


def write_side_by_side(source: Path, target: Path) -> Path:
    with osmium.SimpleWriter(target, overwrite=True) as writer:
        for kind in osmium.osm.NODE, osmium.osm.WAY, osmium.osm.RELATION:
            for copy in range(COPIES):
                for item in osmium.FileProcessor(source, kind):
                    writer.add(_moved(item, copy))
    return target


def _moved(item: osmium.osm.OSMObject, copy: int) -> object:
    step = copy * ID_STEP
    if item.is_node():
        return item.replace(id=item.id + step, location=(item.lon + copy * DEGREE_STEP, item.lat))
    if item.is_way():
        return item.replace(id=item.id + step, nodes=[node.ref + step for node in item.nodes])
    members = [(member.type, member.ref + step, member.role) for member in item.members]
    return item.replace(id=item.id + step, members=members)
