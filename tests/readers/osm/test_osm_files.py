"""Maps as the usual tools write them, and files that are no whole map."""

import bz2
import gzip
import lzma
import random
import resource
import sys
import zipfile
import zlib

import osmium
import pytest
import zstandard
from support import SAMPLES, arcs_of, read_text, refusal, run
from tiny_maps import TinyMap, document

import pathoracle_cli as pathoracle
from pathoracle_cli.readers.osm import osm_file, pbf_parts, xml_parts

NAME = "São João, 100% = <1> @ 東 🚲"
TINY = TinyMap(
    [("11 12", "name=Praça"), ("12 21 22", ""), ("12 13 14", "oneway=no")],
    [("restriction=no_left_turn", "from=w1 via=n12 to=w2")],
    {13: "barrier=bollard"},
)
NODES, WAYS, RELATIONS = map(
    list, (TINY.node_elements(), TINY.way_elements(), TINY.relation_elements())
)


def contents(folder, text, **options):
    """Read the map, and return all that was read in a form that can be compared."""
    read = read_text(folder, text, "map", **options)
    network, name = read.network, read.network.columns["name"]
    rules, shapes = network.rules, network.shapes
    points = shapes.vertices.tolist(), shapes.bends.tolist()
    names = [name.texts[code] for code in name.codes[::2]]
    return arcs_of(read), list(rules.edge_bans), rules.barriers.tolist(), points, names


def as_pbf(folder, text, kind="pbf"):
    (folder / "from.osm").write_text(text, encoding="utf-8")
    with osmium.SimpleWriter(osmium.io.File(folder / "to", kind), overwrite=True) as writer:
        for item in osmium.FileProcessor(folder / "from.osm").with_locations():
            if "locations_on_ways" not in kind or not item.is_node() or len(item.tags):
                writer.add(item)
    return (folder / "to").read_bytes()


@pytest.fixture
def expected(tmp_path):
    found = contents(tmp_path, TINY.xml())
    assert len(found[0]) == 8 and len(found[1]) == len(found[2]) == len(found[3][1]) == 1
    return found


@pytest.fixture(params=[False, True], ids=["whole", "in small parts"])
def part_sizes(request, monkeypatch):
    if request.param:
        monkeypatch.setattr("pathoracle_cli.readers.stream.source.PIECE", 50)
        monkeypatch.setattr("pathoracle_cli.readers.graphs.files.LOOKED_AT", 200)
        for module in pbf_parts, xml_parts:
            monkeypatch.setattr(module, "PART_BYTES", 1)
        monkeypatch.setattr(osm_file, "PIECE_BYTES", 1)


@pytest.mark.parametrize(
    "kind", ["pbf", "pbf,pbf_dense_nodes=false,pbf_compression=none", "pbf,locations_on_ways=true"]
)
def test_pbf_gives_what_xml_does(tmp_path, expected, part_sizes, kind):
    assert contents(tmp_path, as_pbf(tmp_path, TINY.xml(), kind)) == expected


@pytest.mark.parametrize(
    "compress", [gzip.compress, bz2.compress, lzma.compress, zstandard.compress]
)
def test_either_may_be_compressed(tmp_path, expected, compress):
    for data in TINY.xml().encode(), as_pbf(tmp_path, TINY.xml()):
        assert contents(tmp_path, compress(data)) == expected


def test_either_may_come_from_standard_input_or_an_archive(tmp_path, expected):
    for data in TINY.xml().encode(), as_pbf(tmp_path, TINY.xml()):
        run("build", "-", "-o", tmp_path / "i", stdin=data)
        assert run("query", tmp_path / "i", 11, 22)[0].split("\t")[3] == "11 12 13 12 22\n"
        run("verify", tmp_path / "i", "-", stdin=data)
        with zipfile.ZipFile(tmp_path / "map.zip", "w") as archive:
            archive.writestr("map.osm", data)
        assert contents(tmp_path, (tmp_path / "map.zip").read_bytes()) == expected


def test_overpass_may_list_things_in_any_order_and_twice(tmp_path, expected, part_sizes):
    bare = [node.partition("<tag")[0].removesuffix("</node>") + "</node>" for node in NODES]
    top = ["<note>The data is from www.openstreetmap.org.</note>", '<meta osm_base="2026"/>']
    text = document([*top, *RELATIONS, *WAYS[::-1], *NODES[::-1], *WAYS, *bare, *RELATIONS])
    assert contents(tmp_path, text) == expected


def test_overpass_may_put_the_coordinates_into_the_ways(tmp_path, expected, part_sizes):
    text = document([NODES[2], *WAYS, *RELATIONS])
    for node in 11, 12, 13, 14, 21, 22:
        lon, lat = TINY.position(node)
        text = text.replace(f'<nd ref="{node}"', f'<nd ref="{node}" lat="{lat}" lon="{lon}"')
    text = text.replace("</way>", '<center lat="0.1" lon="0.1"/></way>')
    text = text.replace('role="from"/>', 'role="from"><nd lat="0.001" lon="0.001"/><nd/></member>')
    assert contents(tmp_path, text) == expected


def test_what_was_deleted_in_josm_or_commented_out_is_gone(tmp_path, expected, part_sizes):
    way = "<way id='{}' {}><nd ref='11'/><nd ref='22'/><tag k='highway' v='road'/></way>"
    gone = [
        way.format(7, "action='delete' visible='true'"),
        way.format(8, "visible='false'"),
        f"<!-- {way.format(9, '')}\n{way.format(10, '')} -->",
        "<node action='delete' id='5' lat='0' lon='0'/>",
        "<way id='11' action='modify'><nd ref='5'/><nd ref='11'/><tag k='highway' v='road'/></way>",
        RELATIONS[0].replace('id="1"', 'id="2" action="delete"').replace("no_", "only_"),
    ]
    text = document([*NODES, *gone, *WAYS, *RELATIONS], "<osm version='0.6' generator='JOSM'>")
    assert contents(tmp_path, text) == expected


@pytest.mark.parametrize(
    ("declared", "written", "given"),
    [
        ("UTF-8", "utf-8-sig", None),
        ("UTF-8", "utf-16", None),
        ("windows-1252", "cp1252", None),
        ("UTF-8", "cp1252", "cp1252"),
    ],
)
def test_xml_may_have_any_encoding(tmp_path, expected, declared, written, given):
    data = TINY.xml().replace("UTF-8", declared).encode(written)
    assert contents(tmp_path, data, encoding=given) == expected


def test_any_text_and_any_id_and_place_come_back_as_they_were(tmp_path):
    ids = [-(2**62), -1, 0, 2**53 + 1]
    places = [(-180, -89.9999999), (179.9999999, 90), (-0.0000001, 0), (12.5, -0.25)]
    tiny = TinyMap([(f"{ids[0]} {ids[1]}", "name=X"), (f"{ids[1]} 0 {ids[3]}", "")])
    tiny.positions = dict(zip(ids, places, strict=True))
    arcs, _, _, points, names = contents(
        tmp_path, tiny.xml().replace("X", NAME.replace("<", "&lt;"))
    )
    assert f"{ids[0]}>-1" in arcs and f"-1>{ids[3]}" in arcs and {*names} == {NAME, ""}
    whole = [[round(1e7 * degrees) for degrees in place] for place in places]
    assert (sorted(points[0]), points[1]) == (sorted([whole[0], whole[1], whole[3]]), [whole[2]])


def test_a_node_that_is_nowhere_on_earth_is_missing(tmp_path):
    tiny = TinyMap([("1 2 3 4 5", "")], positions={3: (0, 95)})
    assert set(contents(tmp_path, tiny.xml())[0]) == {"1>2", "2>1", "4>5", "5>4"}


def test_a_file_that_is_cut_short_is_refused(tmp_path, part_sizes):
    xml = TINY.xml().encode()
    for size in range(70, len(xml) - 2, 23):
        assert "cut short" in refusal(tmp_path, xml[:size])
    pbf, whole_blocks = as_pbf(tmp_path, TINY.xml()), 0
    for size in range(16, len(pbf)):
        # The format cannot tell that a file was cut exactly between two blocks.
        if pbf[size + 4 :].startswith(b"\n\x07OSMData"):
            whole_blocks += 1
        else:
            assert "cut short" in refusal(tmp_path, pbf[:size])
    assert whole_blocks == 3


def test_broken_xml_is_refused_with_its_line(tmp_path, part_sizes):
    text = TINY.xml().replace('<way id="3"', "<!-- a\nremark -->\n<way id=3")
    line = text[: text.index("id=3")].count("\n") + 1
    assert f"line {line}: the XML cannot be read" in refusal(tmp_path, text)


def test_a_history_file_is_refused(tmp_path):
    def later(element):
        return element.replace('version="1"', 'version="2"')

    for added in (
        later(WAYS[0]),
        later(RELATIONS[0]),
        later(NODES[0]).replace('lat="0.001', 'lat="0.002'),
        '<way id="1" version="2" visible="false"/>',
    ):
        assert "is a history file" in refusal(
            tmp_path, document([*NODES, *WAYS, *RELATIONS, added])
        )
    assert "is a history file" in refusal(tmp_path, as_pbf(tmp_path, TINY.xml(), "osh.pbf"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f'<osmChange version="0.6"><create>{WAYS[0]}</create></osmChange>', "is a change file"),
        (document([f'<action type="create">{WAYS[0]}</action>']), "is a change file"),
        (document([*NODES, *WAYS, "<remark> runtime error: Query timed out </remark>"]), "gave up"),
        ('{\n "version": 0.6,\n "generator": "Overpass API",\n "osm3s": {}}', "[out:xml]"),
        (document([]), 'no road for the profile "car"'),
        (TinyMap([("1 2", "highway=steps")]).xml(), "1 of a kind that the profile does not use"),
        (document(WAYS), "It needs the nodes of its ways too"),
        (TINY.xml().replace("UTF-8", "rot13"), 'cannot be read as "rot13"'),
        (TINY.xml().encode("cp1252"), "pass `encoding`"),
        ('<!DOCTYPE osm [<!ENTITY a "b">]><osm version="0.6">&a;</osm>', "entities"),
        (document(["<!--" + "x" * (5 << 20)]), "over 4 MiB long"),
    ],
    ids=lambda value: value[-25:],
)
def test_what_is_no_whole_map_is_refused_by_name(tmp_path, text, message):
    assert message in refusal(tmp_path, text)


def test_a_file_that_inflates_without_end_is_refused(tmp_path, monkeypatch):
    for module in osm_file, xml_parts:
        monkeypatch.setattr(module, "MOST_IDLE_BYTES", 3 << 20)
    for filler, message in (NODES[0], "inflates to over"), ("<note/>", "without a node"):
        text = document([filler * ((8 << 20) // len(filler))])
        assert message in refusal(tmp_path, gzip.compress(text.encode()))


@pytest.mark.parametrize("kind", ["xml", "pbf"])
@pytest.mark.sanitized
def test_a_damaged_map_gives_a_graph_or_an_error(tmp_path, kind):
    sound = (
        TINY.xml().encode()
        if kind == "xml"
        else as_pbf(tmp_path, TINY.xml(), "pbf,pbf_compression=none")
    )
    chance, refused = random.Random(1), 0
    for _ in range(300):
        data = bytearray(sound)
        data[chance.randrange(16, len(data))] = chance.choice(b"\0\1\x7f\x80\xff-09 <>%,=@")
        try:
            assert len(read_text(tmp_path, bytes(data)).labels) >= 1
        except pathoracle.PathOracleError:
            refused += 1
    assert 50 < refused < 300


def test_a_zero_byte_in_a_tag_is_refused_before_osmium_trips_over_it(tmp_path):
    plain = as_pbf(tmp_path, TINY.xml(), "pbf,pbf_compression=none")
    assert "zero byte" in refusal(tmp_path, plain.replace(b"highway", b"hig\0way"))
    # A block with only a table of texts, in a compressed Blob, behind its BlobHeader.
    packed = zlib.compress(b"\n\x07\n\x00\n\x03a\0b")
    blob = b"\x10\x09\x1a%c%b" % (len(packed), packed)
    added = b"\0\0\0\x0b\n\x07OSMData\x18%c%b" % (len(blob), blob)
    assert "zero byte" in refusal(tmp_path, plain + added)


@pytest.mark.parametrize("following", [b"\n", b" ", b"%", b","])
def test_a_tag_that_is_not_utf8_is_refused(tmp_path, following):
    plain = as_pbf(tmp_path, TINY.xml(), "pbf,pbf_compression=none")
    assert "not UTF-8" in refusal(tmp_path, plain.replace(b"\xc3\xa7", b"\xc3" + following))


def test_without_the_extra_the_error_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "osmium", None)
    assert 'pip install ".[maps]"' in refusal(tmp_path, TINY.xml())


def test_no_room_for_temporary_files_is_an_error(tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    words = "build", SAMPLES / "riverton.osm", "-o", tmp_path / "i"
    assert "TMPDIR" in run(*words, status=2, preexec_fn=limit)[1]


def test_reading_shows_progress_and_python_can_stop_it(tmp_path, monkeypatch):
    monkeypatch.setattr("pathoracle_cli.readers.stream.source.PIECE", 1 << 14)
    path, seen = SAMPLES / "riverton.osm", []

    def stop_halfway(phase, done, total):
        seen.append((phase, total))
        if done > total / 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        pathoracle.build(path, tmp_path / "i", progress=stop_halfway)
    assert len(seen) > 2 and set(seen) == {("Reading", path.stat().st_size)}
