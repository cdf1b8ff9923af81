import re

import pytest
from support import edges_of, read_text, refusal, warning_texts

ABC = {"a~b": 1, "b~c": 2.5}
NUMBERS = {"1~2": 5, "2~3": 7}
PLAIN = {"1~2": 1, "2~3": 1}

READINGS = {
    # Separators and line ends.
    "spaces": ("a  b   1\n b c 2.5 \n", ABC),
    "tabs": ("a\tb\t1\nb\tc\t2.5", ABC),
    "commas and blanks": ("a, b, 1\nb , c , 2.5\n", ABC),
    "semicolons": ("a;b;1\r\nb;c;2.5\r\n", ABC),
    "bars": ("a|b|1\rb|c|2.5\r", ABC),
    "separators at the end": ("a,b,1,\nb,c,2.5,,\n", ABC),
    "empty first column": (",a,b,1\n,b,c,2.5\n", ABC),
    "tabs and spaces mixed": ("1 2\t5\n2\t3 7\n", NUMBERS),
    "a space, then a tab": ("1 2\t5\n2 3\t7\n", NUMBERS),
    "aligned with tabs": ("1\t\t2\t5\n2\t\t3\t7\n", NUMBERS),
    "a separator hint": ("sep=;\nsource;target\na,x;b\n", {"a,x~b": 1}),
    "a DOS end": ("1 2 5\r\n2 3 7\r\n\x1a", NUMBERS),
    # Labels.
    "labels are text": ("007 7\n7 NA\nNA 1e3\n", {"007~7": 1, "7~NA": 1, "1e3~NA": 1}),
    "64 bits": ("9007199254740993 9007199254740992\n", {"9007199254740992~9007199254740993": 1}),
    "spaces under tabs": ("New York\tSan José\t3\nA\tB\t1\n", {"New York~San José": 3, "A~B": 1}),
    "spaces under commas": (
        "Gate 1,Gate 2\nGate 2,Gate 3\n",
        {"Gate 1~Gate 2": 1, "Gate 2~Gate 3": 1},
    ),
    "commas under tabs": ("Li, A\tNg, B\nNg, B\tOz, C\n", {"Li, A~Ng, B": 1, "Ng, B~Oz, C": 1}),
    "commas under spaces": ("Li,A Ng,B 3\nNg,B Oz,C 4\n", {"Li,A~Ng,B": 3, "Ng,B~Oz,C": 4}),
    "a stray comma": ("a b\nb c,d\nb e\n", {"a~b": 1, "b~c,d": 1, "b~e": 1}),
    "semicolons under commas": ("a;x,b,1\nb,c,2\n", {"a;x~b": 1, "b~c": 2}),
    "quotes": ('"a, ""x""",b\n"two\nlines",b\n', {'a, "x"~b': 1, "b~two\nlines": 1}),
    "quotes under spaces": ('"Old Town" Quay 2\n', {"Old Town~Quay": 2}),
    "single quotes": ("'a','b',1\n'b','c',2.5\n", ABC),
    "quotes that are text": (
        '"Al" Yan,O\'Neil\n5" nail,b\n',
        {'"Al" Yan~O\'Neil': 1, '5" nail~b': 1},
    ),
    "a hash inside": ("C C# 1\nC# F# 2 # both\n", {"C~C#": 1, "C#~F#": 2}),
    "hashtags": ("source,target\n#a,#b\n# so, this\nc,#b\n", {"#a~#b": 1, "#b~c": 1}),
    "only hashtags": ("source\ttarget\n#a\t#b\n", {"#a~#b": 1}),
    "no hashtags among numbers": ("source,target\n1,2\n#1,9\n2,3\n", PLAIN),
    "vertices called u and v": ("u v\nv w\n", {"u~v": 1, "v~w": 1}),
    "vertices called s and t": ("s t 3\nt x 1\n", {"s~t": 3, "t~x": 1}),
    "a vertex called p": ("p q\nc p\n", {"p~q": 1, "c~p": 1}),
    # Above the data.
    "comments": ("# a\n% b\n\n1 2 5\n  # c\n2 3 7 #d\n", NUMBERS),
    "notes after commas": ("1,2,5 # a, b\n2,3,7\n", NUMBERS),
    "a title": ("Roads of the north, 2024\n\nfrom,to,cost\n1,2,5\n2,3,7\n", NUMBERS),
    "a title without a header": ("Roads of the north\n1 2 5\n2 3 7\n", NUMBERS),
    "a title as wide as the table": ("Rail links\nfrom to\n1 2\n2 3\n", PLAIN),
    "a title of two words over tabs": ("Rail links\na\tb\nb\tc\n", {"a~b": 1, "b~c": 1}),
    "spaces in the first row only": ("a b\nb\tc\nc\td\n", {"a~b": 1, "b~c": 1, "c~d": 1}),
    "a title and empty rows": ("Links;;\n;;\nFROM;TO;Length\n1;2;5\n;;\n2;3;7\n", NUMBERS),
    "a count line": ("3 2\n1 2 5\n2 3 7\n", NUMBERS),
    "a count line as wide as the table": ("3 2\n1 2\n2 3\n", PLAIN),
    "a count line of three": ("3 3 2\n1 2 5\n2 3 7\n", NUMBERS),
    "two count lines": ("3\n2\n1 2 5\n2 3 7\n", NUMBERS),
    "a count under the header": ("u,v,length\n2\n1,2,5\n2,3,7\n", NUMBERS),
    "an edge that counts nothing": ("1 2\n2 3\n3 4\n", {**PLAIN, "3~4": 1}),
    # Headers.
    "any order and case": ("WEIGHT,Target,source\n1,b,a\n2.5,c,b\n", ABC),
    "a pandas index": (",source,target,weight\n0,a,b,1\n1,b,c,2.5\n", ABC),
    "pandas without names": (",0,1,2\n0,a,b,1\n1,b,c,2.5\n", ABC),
    "R's row names": ('"from" "to" "weight"\n"1" "a" "b" 1\n"2" "b" "c" 2.5\n', ABC),
    "names with nouns and units": ("FromNodeId,to_node_id,Length (m)\n1,2,5\n2,3,7\n", NUMBERS),
    "numbered names": ("node1 node2 dist\n1 2 5\n2 3 7\n", NUMBERS),
    "unusual names": ("alpha,beta,gamma\n1,2,5\n2,3,7\n", NUMBERS),
    "unusual names over text": ("who,whom,strength\na,b,1\nb,c,2.5\n", ABC),
    "a column that is no weight": ("source,target,year\n1,2,1999\n2,3,2001\n", PLAIN),
    "OSMnx": ('u,v,key,name,length,width\n1,2,0,"[1, 2]",5,\n2,3,0,,7,3\n', NUMBERS),
    "a header in a comment": ("# src dst timestamp\n1 2 1700000000\n2 3 1700000001\n", PLAIN),
    "wide under a comment": ("# id,source,target,cost\n0,1,2,5\n1,2,3,7\n", NUMBERS),
    "R's made-up names": ('"V1","V2"\n"1","2"\n"2","3"\n', PLAIN),
    "R's made-up names over text": ("V1 V2\na b\n", {"a~b": 1}),
    "R's made-up names and row names": (
        '"V1" "V2"\n"1" "a" "b"\n"2" "b" "c"\n',
        {"a~b": 1, "b~c": 1},
    ),
    "Polars' made-up names": ("column_1,column_2\na,b\n", {"a~b": 1}),
    "Spark's made-up names": ("_c0,_c1,_c2\na,b,1\nb,c,2.5\n", ABC),
    "pandas' made-up names over text": ("0,1,2\na,b,1\nb,c,2.5\n", ABC),
    "vertices called V1 and V2": ("V1,V2\nV2,V3\n", {"V1~V2": 1, "V2~V3": 1}),
    "an edge's id": ("edge_id,a,b\n7,1,2\n8,2,3\n", PLAIN),
    "a plain id": ("id,x,y,length\n7,1,2,5\n8,2,3,7\n", NUMBERS),
    "an id that is an end": ("id,parent,cost\n2,1,5\n3,2,7\n", NUMBERS),
    "an id beside its parent": ("id,parent_id,gap\n2,1,5\n3,2,7\n", NUMBERS),
    "ends of one kind": ("source_name,source_id,target_id,target_name\n1,8,9,2\n2,9,7,3\n", PLAIN),
    "ends of one pair": ("Source,Destination,Target Label\n1,2,x\n2,3,y\n", PLAIN),
    "a transit feed": ("from_stop_id,to_stop_id,transfer_type\nA,B,2\n", {"A~B": 1}),
    "rarer names and a third column": ("from_zone,to_zone,secs\n1,2,5\n2,3,7\n", NUMBERS),
    "arrows": ("1 -> 2\n2 -> 3\n", PLAIN),
    "lines and weights": ("1 -- 2 5\n2 -- 3 7\n", NUMBERS),
    "a named relation": ("subject,predicate,object\n1,knows,2\n2,likes,3\n", PLAIN),
    "tuples under tabs": ("(0, 0)\t(0, 1)\t{}\n", {"(0, 0)~(0, 1)": 1}),
    "one word of comment": ("# edges\n1 2\n2 3\n", PLAIN),
    "two id spaces": (":START_ID(Cast),:END_ID(Film),:TYPE\n1,1,IN\n", {"Cast:1~Film:1": 1}),
    "two id spaces apart": (":START_ID(Cast),:END_ID(Film)\na,b\n", {"a~b": 1}),
    # Weights.
    "thousands": ('a,b,"1,000"\nb,c,"1,200.75"\n', {"a~b": 1000, "b~c": 1200.75}),
    "millions": ("a\tb\t1,234,567\n", {"a~b": 1234567}),
    "decimal commas": ("a;b;1\nb;c;2,5\n", ABC),
    "decimal commas under spaces": ("a b 1,0\nb c 2,5\n", ABC),
    "some decimal commas under spaces": ("1 2 5\n2 3 0,5\n", {"1~2": 5, "2~3": 0.5}),
    "quoted decimal commas": ('a,b,1\nb,c,"2,5"\n', ABC),
    "zero and exponents": ("a b -0\nb c 25E-1\n", {"a~b": 0, "b~c": 2.5}),
    "the lightest counts": ("1 2 9\n2 1 5\n1 2 6\n2 3 7\n", NUMBERS),
    "dictionaries": ("a b {'weight': 1}\nb c {'x': 'a, b', 'weight': np.float64(2.5)}\n", ABC),
    "dictionaries under commas": ("a,b,{'k': 0, 'length': 1}\nb,c,{'length': 2.5}\n", ABC),
    "a dictionary in a dictionary": ("1 2 {'x': {'weight': 9}}\n2 3 {}\n", PLAIN),
    "KONECT with times": ("% asym posweighted\n% 2 3 3\n1 2 5 1700\n2 3 7 1701\n", NUMBERS),
    "KONECT with repeats": ("% sym positive\n1 2 4 1700\n2 3 1 1701\n", PLAIN),
    "KONECT, bipartite": (
        "% bip unweighted\n1 1\n2 1\n",
        {"left:1~right:1": 1, "left:2~right:1": 1},
    ),
}


@pytest.mark.parametrize("name", READINGS)
def test_an_ordinary_file_needs_no_flags(tmp_path, name):
    text, expected = READINGS[name]
    assert edges_of(read_text(tmp_path, text)) == expected


REFUSALS = {
    "negative": ("1 2 3\n2 3 -1\n", 'line 2: the weight "-1" is negative'),
    "negative infinity": ("1 2 3\n2 3 -inf\n", "line 2"),
    "not a number": ("1 2 3\n2 3 nan\n", 'line 2: the weight "nan" is not a number'),
    "not a number, first": ("1 2 x\n3 4 1\n", "line 1"),
    "not a number, first, among text": ("a b NA\nc d 1\n", "line 1"),
    "a typing slip, first": ("a b x1\nb c 1\n", "line 1"),
    "too large": ("1 2 1e999\n", "a double can hold"),
    "overflowing": ("1 2 1e308\n2 3 1e308\n", "overflow"),
    "missing": ("source,target,weight\na,b,1\nb,c,\n", 'line 3: "b,c," has no weight'),
    "missing, first": ("1 2\n2 3 5\n3 4 5\n4 5 5\n", "line 1"),
    "missing, first, among text": ("a b\nb c 5\nc d 5\n", "line 1"),
    "missing in the middle": ("u,v,length,x\n1,2,,3\n", "line 2: the weight is missing"),
    "missing in a dictionary": ("a b {}\nb c {'weight': 2}\n", "line 1: the weight is missing"),
    "a space in the first label": ("New York Boston 5\nErie Troy 7\n", "line 1"),
    "one weight among none": ("1 2\n2 3\n3 4 5\n", "line 3"),
    "a weight in the first row only": ("1 2 5\n2 3\n3 4\n", "line 1"),
    "an empty label": ("a\tb\t1\nb\t\t2\n", "line 2"),
    "an empty number": ("1,2,5\n2,,7\n", "line 2"),
    "one field": ("1 2\n3\n2 3\n", "line 2"),
    "one column": ("a\nb\n", "one field"),
    "an unquoted comma": ("source,target\na,b\nLi, A,b\n", "line 3"),
    "an open quote": ('a,b\n"c,d\ne,f\n', "line 2: a quote"),
    "four columns": ("0 1 2 0.5\n1 2 3 0.5\n", "`columns="),
    "two of one name": ("source,target,weight,weight\n1,2,3,4\n", "two columns"),
    "thousands or decimals": ("a\tb\t1,234\n", "`decimal="),
    "thousands with points": ('a,b,"1.250,25"\n', "thousands separators"),
    "a relation": ("a binds b\nb binds c\n", 'pass `columns="1,3"`.'),
    "adjacency lists": ("1 2 3 4\n2 3\n3 4 1\n4\n", 'format="adjacency"'),
    "short adjacency lists": ("1 2 3\n2 3 1\n3 1\n", 'format="adjacency"'),
    "adjacency lists with colons": ("a: b c\nb: c d\n", 'format="adjacency"'),
    "adjacency lists with arrows": ("1 -> 2,3\n2 -> 3\n", 'format="adjacency"'),
    "tuples for labels": ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "with tabs"),
    "a matrix": ("0 1 0 2\n1 0 3 0\n0 3 0 1\n2 0 1 0\n", 'format="matrix"'),
    "both marks": ("a;b;1.234\nb;c;2,5\n", "line 2"),
    "a count line of a longer file": ("9 5\n1 2 5\n2 3 7\n", "cut short"),
    "brackets": ("(1, 2)\n(2, 3)\n", "brackets"),
    "nothing": ("", "no edges"),
    "only comments": ("# soon\n", "no edges"),
    "only a header": ("source,target\n", "no edges"),
    "lines counted through quotes": ('a,b,1\n"x\ny",b,1\nb,c,z\n', "line 4"),
}


@pytest.mark.parametrize("name", REFUSALS)
def test_a_fault_is_named_by_its_line_or_its_cause(tmp_path, name):
    text, cause = REFUSALS[name]
    assert cause in refusal(tmp_path, text)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("0 1 2 5\n1 2 3 7\n", {"columns": "2,3,4"}, NUMBERS),
        ("x,y,km,min\n1,2,9,5\n2,3,9,7\n", {"columns": "X,y,min"}, NUMBERS),
        ("1 2 5\n2 3 7\n", {"columns": "1,2"}, PLAIN),
        ("1 2 {'a': 5, 'weight': 1}\n2 3 {'a': 7}\n", {"columns": "1,2,a"}, NUMBERS),
        ("u,v,km,time\n1,2,9,5\n2,3,9,7\n", {"weight": "Time"}, NUMBERS),
        ("gap,x,y\n5,1,2\n7,2,3\n", {"weight": "gap"}, NUMBERS),
        ("1 2 {'a': 5}\n2 3 {'a': 7}\n", {"weight": "a"}, NUMBERS),
        ("1 binds 2\n2 binds 3\n", {"columns": "1,3"}, PLAIN),
        ("1 -> 2\n2 -> 3\n", {"unweighted": True}, PLAIN),
        ("1 2 -5\n2 3 x\n", {"unweighted": True}, PLAIN),
        ("1 2 5\n2 3\n", {"unweighted": True}, PLAIN),
        ("from to\nto be\n", {"header": False}, {"from~to": 1, "be~to": 1}),
        ("3 2\n1 2\n3 1\n", {"header": False}, {"2~3": 1, "1~2": 1, "1~3": 1}),
        ("x y\na b\n", {"header": True}, {"a~b": 1}),
        ("a,x b,y\n", {"separator": "space"}, {"a,x~b,y": 1}),
        ("a\tb\t1,234\n", {"decimal": "comma"}, {"a~b": 1.234}),
        ("a\tb\t1,234.5\n", {"decimal": "point"}, {"a~b": 1234.5}),
    ],
)
def test_flags_settle_what_a_file_leaves_open(tmp_path, text, options, expected):
    assert edges_of(read_text(tmp_path, text, **options)) == expected


def test_a_missing_column_is_answered_with_those_there_are(tmp_path):
    assert '"u", "v", "length"' in refusal(tmp_path, "u,v,length\n1,2,3\n", columns="u,v,time")


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("1 2 inf\n2 3 1\n", "1 infinite weight"),
        ("1 1\n1 2\n", "1 self-loop"),
        ("1 2\n1 2\n", "1 parallel edge"),
        ("1 2\n2 1\n2 3\n", "read as undirected"),
        ("1 2 4\n2 1 5\n", "read as undirected"),
        ("# Directed graph\n1 2\n", "read as undirected"),
        ("Source,Target,Type\n1,2,Directed\n", "read as undirected"),
        ("My roads\n1 2 5\n", "is a title"),
        ("3 2\n1 2\n2 3\n", "`header=False`"),
        ("a;b;2,5\n", "decimal comma"),
        ("1,2\n2,3\nTotal,2\n", 'numbers, but for "Total"'),
        ("from,to\na,b\nfrom,to\nb,c\n", "repeated below"),
        ("1,2.0\n2,3.0\n", '"2.0" is not "2"'),
        ("u,v,length,travel_time\n1,2,3,4\n", 'not used as the weight: "travel_time"'),
        ("#a b\nc d\n", "shape of an edge"),
        ("# Nodes: 9 Edges: 20\n1 2\n", "cut short"),
    ],
)
def test_nothing_is_guessed_or_dropped_silently(tmp_path, text, notice):
    assert notice in "\n".join(read_text(tmp_path, text).notices)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("0,1\n0,5\n", "`header=True`"),
        ("# Saved in May\n0,1\n0,5\n", "`header=True`"),
        ("V1,V2\nV2,x\n", "`header=True`"),
        ("".join(f"{i} {i * 7 % 9} {i % 4}\n" for i in range(30)), "numbers the edges"),
        ("1 knows 2\n2 knows 3\n", '`columns="1,3"`'),
        ("1 2 1700000000\n2 3 1700000500\n", "timestamps"),
        ("1 2 1700000000000\n2 3 1700000500000\n", "timestamps"),
        ("from,to,time\na,b,5\n", '`weight="time"`'),
        ("a b {'time': 5}\n", '`weight="time"`'),
        ("99999,1e+05\n100000,7\n", '"1e+05" is not "100000"'),
        ("99999,1e+05\n", '"1e+05" is not a number like'),
        ("7,007\n", '"007" is not "7"'),
        ("A,Caf\u00e9\nCafe\u0301,B\n", "look alike"),
        ("A,Old Town\nOld\u00a0Town,B\n", "look alike"),
        ('A,Quay\n"Quay ",B\n', "look alike"),
        ("from,to\nb,NA\nc,NA\n", '"NA" is a vertex'),
        ("0,4,0\n4,0,2\n0,2,0\n", '`format="matrix"`'),
        ("a,b,c\n0,4,0\n4,0,2\n0,2,0\n", '`format="matrix"`'),
    ],
)
def test_what_may_be_a_wrong_graph_is_a_doubt(tmp_path, text, warning):
    assert warning in warning_texts(read_text(tmp_path, text))


def test_a_first_edge_0_1_is_no_doubt_below_a_comment_with_the_names(tmp_path):
    network = read_text(tmp_path, "# FromNodeId\tToNodeId\n0\t1\n0\t5\n")
    assert (network.graph.edge_count, list(network.notices)) == (2, [])


@pytest.mark.parametrize(
    "text", ["a binds b\nb binds c\n", "1 2 3 4\n2 3\n3 4 1\n4\n", "(0, 0) (0, 1)\n"]
)
def test_no_advice_leads_to_a_wrong_graph(tmp_path, text):
    for options in {}, {"unweighted": True}:
        assert not re.search("`unweighted|in quotes", refusal(tmp_path, text, **options))


def test_a_clean_file_needs_no_notice(tmp_path):
    assert read_text(tmp_path, "source,target,weight\na,b,1\n").notices == []


def test_a_loop_or_an_infinite_weight_still_names_its_vertices(tmp_path):
    labels = read_text(tmp_path, "9 9 3\n1 2 inf\n").labels
    assert [labels[v] for v in range(len(labels))] == ["9", "1", "2"]


@pytest.mark.parametrize(("one", "other"), [("York", "york"), ("Évora", "éVORA")])
def test_labels_that_differ_only_in_case_get_a_notice(tmp_path, one, other):
    network = read_text(tmp_path, f"from,to\nLeeds,{one}\n{other},Hull\n")
    assert network.graph.n == 4 and f'"{one}" and "{other}" differ only in case' in warning_texts(
        network
    )
    assert warning_texts(read_text(tmp_path, f"from,to\nLeeds,{one}\n{one},Hull\n")) == ""
