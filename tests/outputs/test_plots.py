"""What a plot draws is checked against the answers, on the figure that is saved."""

import math
import sys
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pandas as pd
import pyproj
import pytest
import shapely
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex
from support import SAMPLES, run

import pathoracle_cli as pathoracle
from pathoracle_cli.outputs.plots import data as plot_data
from pathoracle_cli.outputs.plots import page

HOUSES, CLINICS = SAMPLES / "riverton-houses.csv", SAMPLES / "riverton-clinics.csv"
EARTH = pyproj.Geod(ellps="WGS84")


class Picture:
    def __init__(self, figure):
        self.figure, [self.axes] = figure, figure.axes
        self.legend = [text.get_text() for legend in figure.legends for text in legend.get_texts()]
        self.title, self.credit = (text.get_text() for text in figure.texts)
        self.notes = [text.get_text() for text in self.axes.texts]

    def metres_in(self, colour):
        paths = (x.get_path() for x in self.axes.patches if to_hex(x.get_edgecolor()) == colour)
        lines = [line for path in paths for line in path.to_polygons(closed_only=False)]
        return sum(shapely.LineString(line).length for line in lines)

    def marks(self, marker):
        return [
            x for line in self.axes.lines if line.get_marker() == marker for x in line.get_xydata()
        ]

    def colour_at(self, point):
        canvas = FigureCanvasAgg(self.figure)
        canvas.draw()
        x, y = self.axes.transData.transform(point).astype(int)
        return to_hex(np.asarray(canvas.buffer_rgba())[-1 - y, x] / 255)


@pytest.fixture
def drawn(monkeypatch, tmp_path):
    """Give a function that calls a method with `plot`, and returns the result and the picture."""
    figures, save = [], page.save
    monkeypatch.setattr(page, "save", lambda *given: figures.append(given[0]) or save(*given))
    monkeypatch.setitem(matplotlib.rcParams, "path.simplify", False)

    def draw(method, *arguments, **options):
        result = method(*arguments, plot=tmp_path / "plot.png", **options)
        assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")
        return result, Picture(figures[-1])

    return draw


@pytest.mark.parametrize(("lat", "lon"), [(0, 0), (60, 10), (-45, 179.995), (89.99, 30)])
def test_a_plot_has_true_proportions_and_a_true_scale_bar(index_of, drawn, lat, lon):
    """The route goes a kilometre east and then half of one north, anywhere on the Earth."""
    corner = EARTH.fwd(lon, lat, 90, 1000)
    end = EARTH.fwd(*corner[:2], corner[2] + 90, 500)
    places = {"id": [*"abc"], "lon": [lon, corner[0], end[0]], "lat": [lat, corner[1], end[1]]}
    index = pathoracle.open_index(index_of([("a", "b", 2), ("b", "c", 1)], coordinates=places))
    _, picture = drawn(index.route, "a", "c")
    [start], [stop] = picture.marks("o"), picture.marks("s")
    assert picture.metres_in("#0072b2") == pytest.approx(1500, rel=1e-3)
    assert math.dist(start, stop) == pytest.approx(math.hypot(1000, 500), rel=1e-3)
    origin, east, north = picture.axes.transData.transform([(0, 0), (1, 0), (0, 1)])
    assert math.dist(origin, east) == pytest.approx(math.dist(origin, north), rel=1e-6)
    assert np.ptp(picture.axes.lines[-1].get_xdata()) == 200 and "200 m" in picture.notes
    assert picture.legend == ["a to c: 3 (weight)", "Start", "End"]


def test_a_route_is_drawn_over_the_grey_network_with_its_unit_and_the_credit(town_map, drawn):
    index, ends = pathoracle.open_index(town_map), ("geo:0.0105,0.0091", "geo:0.0212,0.0208")
    route, picture = drawn(index.route, *ends, sum="metres")
    assert route == index.route(*ends, sum="metres")
    assert picture.metres_in("#0072b2") == pytest.approx(route.sum["metres"], rel=1e-3)
    assert picture.metres_in(page.GREY) > 10 * route.sum["metres"]
    assert picture.legend[0].endswith(f": {route.distance:.4g} s")
    assert picture.title == "1 route" and picture.credit == index.inspect()["credit"]


def test_many_routes_get_the_colour_of_their_target_or_are_drawn_as_edges(
    town_map, drawn, monkeypatch
):
    index, houses = pathoracle.open_index(town_map), pd.read_csv(HOUSES, index_col="id")[:30]
    clinics = pd.read_csv(CLINICS, index_col="name").iloc[[0, 1, 2] * 10]
    routes, picture = drawn(index.routes, houses, clinics, sum="metres")
    own = [route for route in routes if route.target == min(clinics.index)]
    assert picture.legend[0].startswith(f"To {own[0].target}: 10 routes of up to")
    assert picture.metres_in("#0072b2") == pytest.approx(
        sum(x.sum["metres"] for x in own), rel=1e-3
    )
    assert (len(picture.marks("o")), len(picture.marks("s"))) == (30, 3)
    assert set(clinics.index) < set(picture.notes)

    monkeypatch.setattr(plot_data, "MOST_ROUTES", 29)
    monkeypatch.setattr(plot_data, "MOST_ENDS", 29)
    _, picture = drawn(index.routes, houses, clinics)
    flows = pd.DataFrame(index.flows(houses, clinics, along="metres"))
    edges = {(min(u, v), max(u, v), metres) for u, v, _, metres in flows.itertuples(index=False)}
    assert picture.metres_in("#0072b2") == pytest.approx(sum(x[2] for x in edges), rel=1e-3)
    assert picture.legend == ["The edges that they use", "Ends", "Too many starts to mark"]


def test_flows_are_drawn_in_classes_with_both_directions_together(index_of, drawn):
    places = {"id": [0, 1, 2, 3, 4], "lon": [0, 0.01, 0.03, 0.07, 0.08], "lat": [0] * 5}
    rows = [(u, v) for v in range(5) for u in range(5) if abs(u - v) == 1]
    index = pathoracle.open_index(index_of(rows, directed=True, coordinates=places))
    _, picture = drawn(index.flows, [0, 1, 2], [3, 0, 1], [1, 400, 40])
    assert picture.title.startswith("Flows of 441 trips")
    assert picture.legend[:3] == ["1 trip", "41 trips", "401 trips"]
    lengths = [picture.metres_in(x) for x in ("#4a0c4e", "#dd3c3c", "#f5b85f", page.GREY)]
    # Each street has two edges, and a flow covers one of them.
    assert lengths == pytest.approx([x * 1113.2 for x in (1, 2, 4, 9)], rel=1e-3)


def test_areas_are_filled_with_the_smaller_on_top_and_their_holes_left_open(index_of, drawn):
    places = {"id": [0, 1, 2, 3], "lon": [0, 0.02, 0.02, 0], "lat": [0, 0, 0.02, 0.02]}
    ring = pd.DataFrame({"u": range(4), "v": [1, 2, 3, 0], "minutes": 5})
    index = pathoracle.open_index(index_of(ring, coordinates=places))
    features, picture = drawn(index.areas, [0], [20, 2])
    assert features == index.areas([0], [20, 2])
    assert picture.legend == ["Within 20 min", "Within 2 min", "Start"]
    far, near = (to_hex(x.get_facecolor()) for x in picture.figure.legends[0].legend_handles[:2])
    [centre] = picture.marks("o")
    spots = (400, 13), (1800, 13), (1100, 1100)
    assert [picture.colour_at(centre + x) for x in spots] == [near, far, "#ffffff"]


def test_a_name_is_never_read_as_markup(index_of, drawn, monkeypatch, tmp_path):
    monkeypatch.setitem(matplotlib.rcParams, "text.usetex", True)
    names = "_$\\oops{$ <b>&--", "\x1b\n$x^$" + "x" * 50
    places = {"id": names, "lon": [0, 0.01], "lat": [0, 0]}
    edge = pd.DataFrame([(*names, 1)], columns=["u", "v", "$\\cost$"])
    index = pathoracle.open_index(index_of(edge, coordinates=places))
    _, picture = drawn(index.route, *names)
    assert picture.legend[0] == f"{names[0]} to \\x1b\\n$x^${'x' * 23}…: 1 ($\\cost$)"
    index.route(*names, plot=tmp_path / "plot.svg")
    assert not list(ElementTree.parse(tmp_path / "plot.svg").iterfind(".//{*}b"))


def test_letters_that_the_font_lacks_get_a_notice(index_of, tmp_path):
    path = index_of([("東京", "b")], coordinates={"id": ["東京", "b"], "x": [0, 1], "y": [0, 1]})
    _, said = run("query", path, "東京", "b", "--plot", tmp_path / "plot.pdf")
    assert said.startswith("Notice: the plot's font lacks some letters") and said.count("\n") == 1


def test_a_plot_of_nothing_shows_the_network_and_says_so(index_of, drawn):
    places = {"id": [*"abcd"], "x": [0, 1, 2, 3], "y": [0, 1, 0, 1]}
    index = pathoracle.open_index(index_of([("a", "b"), ("c", "d")], coordinates=places))
    assert drawn(index.route, "a", "d")[1].legend == ["Start", "End", "1 pair with no path"]
    assert drawn(index.route, "a", "a")[1].legend[0] == "a to a: 0 edges"
    for method, second in (index.routes, []), (index.flows, []), (index.areas, 5):
        picture = drawn(method, [], second)[1]
        assert picture.metres_in(page.GREY) > 300_000 and not picture.legend


@pytest.mark.parametrize(
    ("question", "ending", "start"),
    [
        (["--targets", CLINICS, "--nearest", 1, "--output-format", "csv"], "svg", b"<?xml"),
        (["--targets", CLINICS, "--flows"], "PDF", b"%PDF"),
        (["--within", 30, "--area"], "png", b"\x89PNG"),
    ],
)
def test_the_shell_prints_the_same_rows_and_draws_the_same_file_on_any_threads(
    town_map, tmp_path, question, ending, start
):
    houses = HOUSES.read_text() + "far,50,50\n"
    words = "query", town_map, "--sources", "-", *question
    rows, pictures = run(*words, stdin=houses, status=1), []
    for threads in 1, 3:
        path = tmp_path / f"plot.{ending}"
        assert run(*words, "--plot", path, "--threads", threads, stdin=houses, status=1) == rows
        pictures.append(path.read_bytes())
    assert pictures[0].startswith(start) and pictures[0] == pictures[1]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("a b --plot plot.jpg", "must end in .png, .svg or .pdf"),
        ("a b --plot none/plot.png", "its folder does not exist"),
        ("a --targets list.svg --plot list.svg", "would overwrite the input"),
        ("a b --plot x.svg -o x.svg --output-format tsv", "name the same file"),
        ("a --targets list.svg --output-format matrix --plot x.png", "a matrix has none"),
    ],
)
def test_a_plot_that_cannot_be_drawn_is_refused_before_the_work(avenue, tmp_path, words, message):
    (tmp_path / "list.svg").write_text("b\n")
    output, said = run("query", avenue, *words.split(), status=2, cwd=tmp_path)
    assert message in said and not output and len(list(tmp_path.iterdir())) == 1


def test_a_plot_needs_coordinates_and_matplotlib(town, avenue, tmp_path, monkeypatch):
    with pytest.raises(pathoracle.OptionError, match="Plots need them"):
        pathoracle.open_index(town).route("Harbour", "Market", plot=tmp_path / "plot.png")
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(pathoracle.OptionError, match="plot extra"):
        pathoracle.open_index(avenue).route("a", "b", plot=tmp_path / "plot.png")
