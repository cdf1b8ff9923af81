"""Files that inflate without end are refused at a limit, which is made small here."""

import gzip

import pytest
from support import edges_of, read_text, refusal

from pathoracle_cli.readers.graphs.formats import gml
from pathoracle_cli.readers.stream import repetition

GRAPHML = '<graphml><key id="w" for="edge"/><graph>'
# Each file has a start, and a part that is then repeated.
ENDLESS = {
    "a GraphML edge": (GRAPHML, '<edge source="a" target="b"/>'),
    "two of them by turns": (GRAPHML, '<edge source="a" target="b"/><edge source="b" target="c"/>'),
    "a GraphML node": (GRAPHML, '<node id="a"/>'),
    "other elements": (GRAPHML, "<x/>"),
    "the text of an element": (GRAPHML + '<edge source="a" target="b"><data key="w">', "text "),
    "a GEXF edge": ("<gexf><graph><edges>", '<edge source="a" target="b"/>'),
    "a GML edge": ("graph [ node [ id 1 ]\n", "edge [ source 1 target 1 ]\n"),
    "GML values on one line": ("graph [ ", "x 1 "),
    "a Pajek arc": ("*Vertices 2\n*Arcs\n", "1 2\n"),
    "a Pajek description": ("*Vertices 2\n*Description\n", "words\n"),
    "Pajek comments": ("*Vertices 2\n*Arcs\n", "% words\n"),
    "an LGL neighbour": ("# a\n", "b\n"),
    "dictionaries": ("", "a b {'weight': 1}\n"),
}


@pytest.fixture
def small_limits(monkeypatch):
    monkeypatch.setattr(repetition, "MOST_REPEATS", 1000)
    monkeypatch.setattr(repetition, "MOST_IDLE_ITEMS", 5000)
    monkeypatch.setattr(repetition, "MOST_IDLE_BYTES", 1 << 20)


@pytest.mark.parametrize("name", ENDLESS)
def test_what_brings_nothing_new_is_refused(tmp_path, small_limits, name):
    start, repeated = ENDLESS[name]
    text = start + repeated * ((2 << 20) // len(repeated))
    assert "bring no new vertex or edge" in refusal(tmp_path, gzip.compress(text.encode(), 1))


@pytest.mark.parametrize(
    "text",
    [
        GRAPHML
        + "".join(f'<edge source="{v % 100}" target="x"/>' for v in range(50_000))
        + "</graph></graphml>",
        "*Vertices 100\n*Edges\n1 2\n*Vector v\n*Vertices 200000\n" + "0.5\n" * 200_000,
        "*Vertices 500\n*Matrix\n" + "0\n" * 249_998 + "1\n0\n",
    ],
    ids=["a log of contacts", "a long vector", "a sparse matrix"],
)
def test_a_long_file_that_goes_somewhere_is_read(tmp_path, small_limits, text):
    assert edges_of(read_text(tmp_path, text))


def test_gml_is_nested_only_so_deep(tmp_path):
    assert "nested over 1,000 deep" in refusal(tmp_path, "graph [ " + "a [ " * 100_000)


def test_gml_tokens_go_on_across_the_parts_of_a_long_line(tmp_path, monkeypatch):
    text = (
        'graph [ # a note ]\n edge [ source 10 target 20 weight 2.5 ] node [ id 10 label "a ] b" ] '
        'node [ id 20 label "c" ] directed 1 ]'
    )
    for size in range(1, 12):
        monkeypatch.setattr(gml, "PIECE", size)
        assert edges_of(read_text(tmp_path, text)) == {"a ] b~c": 2.5}
