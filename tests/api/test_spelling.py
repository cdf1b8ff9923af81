"""Python's messages name its arguments, and the shell's name its flags."""

import ast
import re

import pytest
from support import ROOT, run

import pathoracle_cli as pathoracle


@pytest.mark.parametrize(
    ("ask", "argument", "words", "flag"),
    [
        (lambda x: x.nearest([1], [2], k=0), "`k` must", ["--nearest", 0], "--nearest must"),
        (lambda x: x.within([1], -1), "`radius` must", ["--within", -1], "--within must"),
        (lambda x: x.areas([1], [-1]), "`radii` must", ["--area", "--within", -1], "--within must"),
        (
            lambda x: x.route(1, 2, exact=True, max_stretch=2),
            "`exact=True` is `max_stretch=1`",
            [2, "--exact", "--max-stretch", 2],
            "--exact is --max-stretch 1",
        ),
        (lambda x: x.route(1, 2, sum="km"), "in `keep`", [2, "--sum", "km"], "in --keep"),
    ],
)
def test_a_wrong_question(index_of, ask, argument, words, flag):
    path = index_of([(1, 2)])
    with pytest.raises(pathoracle.OptionError, match=argument):
        ask(pathoracle.open_index(path))
    assert flag in run("query", path, 1, *words, status=2)[1]


def test_a_notice_and_the_users_text_in_it(tmp_path):
    (graph := tmp_path / "graph.csv").write_text("from,to,--x `y`\na,b,2\n")
    [notice] = pathoracle.build(graph, tmp_path / "index").notices
    assert 'pass `weight="--x `y`"` to route by them, or `unweighted=True`' in notice
    _, summary = run("build", graph, "-o", tmp_path / "index")
    assert 'pass --weight "--x `y`" to route by them, or --unweighted' in summary


def test_only_the_commands_know_flags():
    """Outside `commands`, a flag may stand only in a whole command line that a message suggests."""
    found = []
    for path in (ROOT / "pathoracle_cli").rglob("*.py"):
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        texts = [str(x.value) for x in nodes if isinstance(x, ast.Constant) and x not in docstrings]
        flags = [x for x in texts if re.search("--[a-z]", x) and "pathoracle query" not in x]
        found += [path.parent.name for _ in flags]
    assert set(found) == {"commands"}
