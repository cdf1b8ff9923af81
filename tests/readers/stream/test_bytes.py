"""Encodings, compression, limits, and files that are no graphs."""

import bz2
import contextlib
import gzip
import io
import lzma
import os
import pickle
import random
import resource
import subprocess
import tarfile
import tempfile
import zipfile

import pytest
import zstandard
from support import COMMAND, edges_of, read_graph, read_text, refusal

import pathoracle_cli as pathoracle
from pathoracle_cli.model.options import FORMATS

TEXT = "From;To;Distance\r\nKöln;Bonn;24,5\r\nBonn;Trier;53\r\n"
EDGES = {"Bonn~Köln": 24.5, "Bonn~Trier": 53}
COMPRESSORS = [gzip.compress, bz2.compress, lzma.compress, zstandard.compress]


@pytest.mark.parametrize("piece", [3, 1 << 18])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_any_usual_encoding_is_detected(tmp_path, monkeypatch, encoding, piece):
    monkeypatch.setattr("pathoracle_cli.readers.stream.source.PIECE", piece)
    network = read_text(tmp_path, TEXT.encode(encoding))
    assert edges_of(network) == EDGES
    assert ("cp1252" in "".join(network.notices)) == (encoding == "cp1252")


def test_another_encoding_can_be_named(tmp_path):
    data = "Омск Томск\n".encode("cp1251")
    assert edges_of(read_text(tmp_path, data, encoding="cp1251")) == {"Омск~Томск": 1}
    assert "line 1: the text is not utf-8" in refusal(tmp_path, data, encoding="utf-8")
    assert "no encoding" in refusal(tmp_path, data, encoding="base64")


@pytest.mark.parametrize("order", [("utf-8", "cp1252"), ("cp1252", "utf-8")])
def test_mixed_encodings_are_refused(tmp_path, order):
    data = b"".join("Köln Bonn\n".encode(encoding) for encoding in order)
    assert "line 2" in refusal(tmp_path, data)


def test_a_stray_byte_does_not_turn_utf8_into_a_code_page(tmp_path):
    assert "line 2" in refusal(tmp_path, b"\xe9 " + "Köln\n東京 Bonn\n".encode())


def test_joined_files_lose_their_marks(tmp_path):
    assert edges_of(read_text(tmp_path, "\ufeffa b\n\ufeffb c\n")) == {"a~b": 1, "b~c": 1}


@pytest.mark.parametrize("compress", COMPRESSORS)
def test_compression_is_told_by_content_and_checked(tmp_path, compress):
    halves = ["".join(f"{v} {v + 1}\n" for v in range(a, a + 40_000)) for a in (0, 40_000)]
    data = b"".join(compress(half.encode()) for half in halves)
    assert read_text(tmp_path, data).graph.edge_count == 80_000
    assert "cut short" in refusal(tmp_path, data[:-3])
    assert "damaged" in refusal(tmp_path, data + b"junk after the end")


@pytest.mark.parametrize("piece", [1, 2, 7, 64])
def test_pieces_may_end_anywhere(tmp_path, monkeypatch, piece):
    monkeypatch.setattr("pathoracle_cli.readers.stream.source.PIECE", piece)
    monkeypatch.setattr("pathoracle_cli.readers.stream.text.HEAD_LINES", 4)
    text = "u,v,w\r\n" + "".join(f'{v},"é\r\n{v}",{v}\r\n' for v in range(30))
    assert edges_of(read_text(tmp_path, text)) == {f"{v}~é\r\n{v}": v for v in range(30)}
    assert "line 62" in refusal(tmp_path, text + "a,b,c\r\n")


def zipped(*names):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name in names:
            archive.writestr(name, "1 pp 2\n")
    return data.getvalue()


def tarred(*names):
    with tarfile.open(fileobj=(data := io.BytesIO()), mode="w:gz") as archive:
        for name in names:
            (member := tarfile.TarInfo(name)).size = 7
            archive.addfile(member, io.BytesIO(b"1 pp 2\n"))
    return data.getvalue()


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_an_archive_of_one_file_is_that_file(tmp_path, pack):
    data = pack("net/README.txt", "__MACOSX/._g.sif", "net/g.sif")
    assert edges_of(read_text(tmp_path, data)) == {"1~2": 1}
    assert 'several files ("a.sif", "b.sif")' in refusal(tmp_path, pack("a.sif", "b.sif"))
    assert "cut short" in refusal(tmp_path, data[:-40])


FOREIGN = {
    "workbook": zipped("xl/workbook.xml"),
    "no file": zipped("folder/"),
    "pickle": pickle.dumps([(1, 2)]),
    "XML": '<?xml version="1.0"?>\n<svg/>',
    "HTML": "<!DOCTYPE html>\n<p>Not found</p>",
    "JSON": '{"nodes": [], "links": []}',
    "DOT": "digraph G {\n a -> b\n}",
    "binary data": random.Random(0).randbytes(2000),
}


@pytest.mark.parametrize("kind", FOREIGN)
def test_a_file_that_is_no_graph_is_named_for_what_it_is(tmp_path, kind):
    assert kind in refusal(tmp_path, FOREIGN[kind])


def test_an_index_must_be_named_by_its_own_file(tmp_path, town):
    assert "is a pathoracle index" in refusal(tmp_path, gzip.compress(town.read_bytes()))


def test_limits_are_named(tmp_path, monkeypatch):
    assert "line 2: a label has 20,000 bytes" in refusal(tmp_path, "a b\nb " + "c" * 20_000)
    assert "limit of 10,000" in refusal(tmp_path, "a " * 20_000)
    assert "a label has" in refusal(tmp_path, "a," + "{'id" * 200_000)
    endless = zstandard.compress(b"1 2\n" + b"x" * (40 << 20))
    assert "line 2: the line is longer than the limit" in refusal(tmp_path, endless)
    monkeypatch.setattr("pathoracle_cli.system.limits.MOST_EDGES", 2)
    assert "3 edges are more than the limit" in refusal(tmp_path, "a b\nb c\nc d\n")


def test_control_characters_are_escaped_in_a_message(tmp_path):
    message = refusal(tmp_path, "a b 1\nb c \x1b[2J\x07\u202e\n")
    assert message.isprintable() and r"\x1b[2J\x07\u202e" in message


@pytest.mark.sanitized
def test_mangled_files_are_read_or_refused(tmp_path):
    seeds = [
        TEXT.encode(),
        b'Title\n\nsource,target,weight\n#a,"b c",1\nb,c,2\n',
        b"% bip weighted\n% 2 2 2\n1 2 5 9\n2 1 7 9\n",
        b"3 2\n1 2 {'weight': 1}\n2 3 {'weight': 2}\n",
        b",0,1\n0,1,2\n1,2,3\n",
        b"c x\np sp 3 2\na 1 2 5\na 2 3 7\n",
        b"3 2 11\n1 2 5\n1 1 5 3 7\n1 2 7\n",
        b"%%MatrixMarket matrix array real symmetric\n2 2\n1\n2\n3\n",
        b"%%MatrixMarket matrix coordinate real general\n3 3 1\n1 2 5\n",
        b'<graphml><key id="w" attr.name="weight"/><graph><edge source="1" target="2">'
        b'<data key="w">5</data></edge></graph></graphml>',
        b'<gexf><graph><edges>\n<edge source="1" target="2" weight="5"/>\n</edges></graph></gexf>',
        b'graph [ node [ id 1 label "a" ] node [ id 2 ] edge [ source 1 target 2 value 5 ] ]',
        b'*Vertices 3\n1 "a"\n*Arcs\n1 2 5\n*Edgeslist\n1 2 3\n*Matrix\n0 1 0\n1 0 1\n0 1 0\n',
        b"<NUMBER OF NODES> 2\n<NUMBER OF LINKS> 1\n~ init term a length ;\n1 2 9 5 ;\n",
        b"SECTION Graph\nNodes 2\nEdges 1\nE 1 2 5\nEND\n",
        b",a,b\na,0,4\nb,4,\n",
        b"# a\nb 1\n# b\nc 2\n",
        b"id,u,v,cost,reverse_cost,oneway\n1,1,2,5,-1,yes\n2,2,3,1,2,\n",
        b"a -> b 1\nb <- c 2\n",
    ]
    chance, read = random.Random(0), 0
    flags = [{}, {}, {}, {"header": True}, {"header": False}, {"unweighted": True}]
    flags += [{"columns": "2,1,3"}, *({"format": name} for name in FORMATS[1:])]
    flags += [{}, {}, {"directed": True}, {"keep": "row,3"}, {"weight": "3"}] * 3
    rounds = 100 * int(os.environ.get("PATHORACLE_FUZZ_ROUNDS", "60"))
    for _ in range(rounds):
        data = bytearray(chance.choice(seeds))
        for _ in range(chance.randrange(1, 5)):
            at, size = chance.randrange(len(data) + 1), chance.choice([0, 1, 1, 2, 9])
            data[at : at + size] = chance.choices(
                b"019 \t,;\"'#%{}\n\n\r-.e\xff", k=chance.randrange(3)
            )
        with contextlib.suppress(pathoracle.PathOracleError):
            graph = read_text(tmp_path, bytes(data), **chance.choice(flags)).graph
            assert (graph.weight >= 0).all() and (graph.head < graph.n).all()
            read += 1
    assert rounds / 20 < read < rounds


FLOODS = {
    "blank lines": (b"", b"\n", b"1 2\n", 0),
    "blank lines below a header": (b"u,v\n", b"\r\n", b"1,2\n", 0),
    "comments": (b"", b"# x\n", b"1 2\n", 0),
    "comments among the rows": (b"1 2\n", b"%\n", b"1 2\n", 0),
    "DIMACS comments": (b"p sp 2 1\n", b"c\n", b"a 1 2 1\n", 0),
    "one row of numbers": (b"", b"1 ", b"\n", 2),
    "one row below others": (b"1,2\n" * 9, b"1,", b"\n", 2),
    "one word": (b"1 ", b"x", b"\n", 2),
}


def status_under_a_flood(name, *words):
    """Return the command's status, given 20 seconds and 900 MB for 30 MB on its standard input."""

    def cap():
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
        resource.setrlimit(resource.RLIMIT_DATA, (900 << 20, 900 << 20))

    start, filler, end, _ = FLOODS[name]
    flood = gzip.compress(start + filler * (30_000_000 // len(filler)) + end, 1)
    with tempfile.TemporaryFile() as file:
        file.write(flood)
        file.seek(0)
        done = subprocess.run(
            [*COMMAND, *words, "--threads", "1"], stdin=file, capture_output=True, preexec_fn=cap
        )
    assert b"memory" not in done.stderr
    return done.returncode


@pytest.mark.parametrize("name", FLOODS)
def test_a_flood_in_a_graph_ends_soon_and_in_little_memory(tmp_path, name):
    assert status_under_a_flood(name, "build", "-", "-o", tmp_path / "i") == FLOODS[name][-1]


@pytest.mark.parametrize("name", [name for name in FLOODS if name != "DIMACS comments"])
def test_a_flood_in_a_batch_ends_soon_and_in_little_memory(index_of, name):
    # Fields after the second are ignored, so only the long word is an error.
    assert status_under_a_flood(name, "query", index_of([(1, 2)])) == (name == "one word")


def test_lines_are_counted_through_a_flood_of_comments(tmp_path):
    text = "% sym posweighted\r\n" + "% x\r\n" * 600_000 + "1 2 5 1700\r\n2 3 x 1700\r\n"
    assert 'line 600003: the weight "x"' in refusal(tmp_path, text)


def test_a_second_thread_inflates_the_same_text_and_finds_the_same_damage(tmp_path):
    whole = gzip.compress("".join(f"{v} {v * 7 % 150_001}\n" for v in range(150_000)).encode())
    (tmp_path / "whole.gz").write_bytes(whole)
    (tmp_path / "short.gz").write_bytes(whole[:-999])
    alone, helped = (read_graph(tmp_path / "whole.gz", threads=x) for x in (1, 2))
    assert alone.graph.head.tolist() == helped.graph.head.tolist()
    with pytest.raises(pathoracle.InputError, match="cut short"):
        read_graph(tmp_path / "short.gz", threads=2)
