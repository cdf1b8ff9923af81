import pytest
from support import SAMPLES

import pathoracle_cli as pathoracle

pytest.register_assert_rewrite("generated")

# In most tests the cases are other graphs for the same code. In these they are other formats, other
# releases or other branches, and so reach other calls of the libraries.
EACH_CASE_DIFFERS = (
    "tests/readers/",
    "tests/outputs/",
    "tests/api/test_libraries",
    "tests/generated/",
    "tests/index/test_golden",
)


def pytest_addoption(parser):
    parser.addoption(
        "--fewer-cases",
        action="store_true",
        help="run only the first case of a test whose other cases call the same libraries",
    )


def pytest_collection_modifyitems(config, items):
    if config.getoption("--fewer-cases"):
        firsts = {}
        for item in items:
            is_needed = item.nodeid.startswith(EACH_CASE_DIFFERS)
            firsts.setdefault(item.nodeid if is_needed else (item.path, item.originalname), item)
        items[:] = firsts.values()


@pytest.fixture(scope="session")
def town(tmp_path_factory):
    """An index of the largest sample, with default options."""
    path = tmp_path_factory.mktemp("town") / "town.oracle"
    pathoracle.build(SAMPLES / "riverton.csv", path)
    return path


@pytest.fixture(scope="session")
def town_map(tmp_path_factory):
    """An index of the sample map, by car."""
    path = tmp_path_factory.mktemp("map") / "map.oracle"
    pathoracle.build(SAMPLES / "riverton.osm", path)
    return path


@pytest.fixture(scope="session")
def avenue(tmp_path_factory):
    """An index of a street a, b, c, east along 41.1° N from 8.62° W. Each 0.001° weighs 1."""
    path = tmp_path_factory.mktemp("avenue") / "avenue.oracle"
    places = {"id": ["a", "b", "c"], "lat": [41.1] * 3, "lon": [-8.62, -8.61, -8.6]}
    pathoracle.build([("a", "b", 10), ("b", "c", 10)], path, coordinates=places)
    return path


@pytest.fixture
def index_of(tmp_path):
    """Give a function that builds an index of some edges, and returns its path."""

    def build(edges, **options):
        pathoracle.build(edges, tmp_path / "small.oracle", **options)
        return tmp_path / "small.oracle"

    return build
