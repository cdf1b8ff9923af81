"""What a release has pickled still loads. These texts name the modules that the releases had."""

import pickle

import pytest

import pathoracle_cli as pathoracle


@pytest.mark.parametrize("module", ["querying.index", "querying.results"])
def test_a_route(module):
    fields = "(Vsource\nVa\nVtarget\nVb\nVdistance\nF2.0\nVpath\n(Va\nVb\nlVlower_bound\nF2.0\nd"
    route = pickle.loads(
        f"\x80\x02cpathoracle_cli.{module}\nRoute\n)\x81{fields}b.".encode("latin-1")
    )
    assert route == pathoracle.Route("a", "b", 2, ["a", "b"], 2)


@pytest.mark.parametrize("function", ["Index", "_reopen"])
def test_an_index(town, function):
    identity = f"I{pathoracle.open_index(town).engine.file.identity}\n" * (function != "Index")
    text = f"cpathoracle_cli.querying.index\n{function}\n(V{town}\n{identity}tR."
    assert pickle.loads(text.encode()).route("Harbour", "Market").path[-1] == "Market"
