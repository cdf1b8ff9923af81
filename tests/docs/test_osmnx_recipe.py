import matplotlib.image
import networkx as nx
import pytest
from support import code_blocks


def test_the_route_and_the_area_are_right_and_drawn():
    exec(code_blocks("docs/recipes.md", "python", "OSMnx")[0], made := {})
    streets, start, route = made["streets"], made["start"], made["route"]
    fastest = nx.shortest_path_length(streets, start, made["end"], "travel_time")
    assert nx.path_weight(streets, route.path, "travel_time") == pytest.approx(fastest)
    walk = nx.single_source_dijkstra_path_length(streets.to_undirected(), start, 800, "length")
    assert made["area"] == set(walk) != set(streets)
    for name in "route.png", "area.png":
        red, _, blue, _ = matplotlib.image.imread(name).T
        assert (red > blue + 0.3).sum() > 1000
