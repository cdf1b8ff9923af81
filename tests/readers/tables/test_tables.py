"""One reader finds whatever roles it is told, in a file and in a frame alike."""

from contextlib import contextmanager

import pandas as pd
import pytest

import pathoracle_cli as pathoracle
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.source import Source
from pathoracle_cli.readers.stream.text import Text
from pathoracle_cli.readers.tables.data_frames import frame_of
from pathoracle_cli.readers.tables.frame import FrameTable
from pathoracle_cli.readers.tables.roles import Roles
from pathoracle_cli.readers.tables.table import Wanted
from pathoracle_cli.readers.tables.text_table import TextTable

NAMES = "stop", "east", "north"


def find_by_name(header):
    lower = [name.lower() for name in header]
    return tuple(map(lower.index, NAMES)) if set(NAMES) <= set(lower) else None


STOP = Roles(row="stop", names=NAMES, find=find_by_name)


@contextmanager
def as_text(path):
    with Source(path) as source:
        text = Text(source, None)
        text.read_head()
        yield TextTable(text, STOP, ReadOptions())


@contextmanager
def as_frame(path):
    yield FrameTable(frame_of(pd.read_csv(path), ReadOptions()), STOP, "the stops")


def read_stops(folder, opener, text):
    """Read the text as a table, and return its rows as (stop, east, north)."""
    (folder / "stops").write_text(text)
    with opener(folder / "stops") as table:
        stop, *axes = table.find_roles() or range(len(NAMES))
        contents = table.read(Wanted(labels=(stop,), numbers=tuple(axes), signed=tuple(axes)))
    labels = [contents.labels[vertex] for vertex in contents.vertices[stop]]
    return list(zip(labels, *(contents.numbers[axis].tolist() for axis in axes), strict=True))


STOPS = [("Quay", -1.5, 2), ("Old Mill", 3, -4)]


@pytest.mark.parametrize("opener", [as_text, as_frame])
def test_roles_are_found_by_name_in_any_order(tmp_path, opener):
    text = "North,note,stop,east\n2,x,Quay,-1.5\n-4,y,Old Mill,3\n"
    assert read_stops(tmp_path, opener, text) == STOPS


@pytest.mark.parametrize(
    "text",
    [
        "Quay\t-1.5\t2\nOld Mill\t3\t-4\n",
        "Stops of the bay\n\nstop;east;north\nQuay;-1,5;2\n# closed\nOld Mill;3;-4\n",
        '"stop" "east" "north"\n"1" "Quay" -1.5 2\n"2" "Old Mill" 3 -4\n',
    ],
    ids=["no header", "a spreadsheet", "R"],
)
def test_a_file_of_any_roles_is_read_as_people_save_it(tmp_path, text):
    assert read_stops(tmp_path, as_text, text) == STOPS


@pytest.mark.parametrize(("opener", "where"), [(as_text, "line 3"), (as_frame, "stop 2")])
def test_a_fault_is_named_with_its_row(tmp_path, opener, where):
    with pytest.raises(pathoracle.InputError, match=where):
        read_stops(tmp_path, opener, "stop,east,north\nQuay,1,2\n,3,4\n")
