"""Shortest paths in microseconds, from a linear-size index of any graph.

    import pathoracle_cli as pathoracle

    pathoracle.build("roads.gr.gz", "roads.oracle")
    with pathoracle.open_index("roads.oracle") as index:
        print(index.route(1, 5000).path)

Each name is imported on first use, so that a query never waits for NumPy or SciPy.
"""

from importlib import import_module

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pathoracle_cli.api.build import build as build
    from pathoracle_cli.api.index import Index as Index
    from pathoracle_cli.api.index import open_index as open_index
    from pathoracle_cli.api.verify import verify as verify
    from pathoracle_cli.building.pipeline import BuildReport as BuildReport
    from pathoracle_cli.errors import DamagedIndexError as DamagedIndexError
    from pathoracle_cli.errors import FileError as FileError
    from pathoracle_cli.errors import InputError as InputError
    from pathoracle_cli.errors import InternalError as InternalError
    from pathoracle_cli.errors import OptionError as OptionError
    from pathoracle_cli.errors import PathOracleError as PathOracleError
    from pathoracle_cli.errors import PathOracleWarning as PathOracleWarning
    from pathoracle_cli.errors import TooLargeError as TooLargeError
    from pathoracle_cli.errors import UnknownPairError as UnknownPairError
    from pathoracle_cli.errors import UnknownVertexError as UnknownVertexError
    from pathoracle_cli.querying.ends import Place as Place
    from pathoracle_cli.querying.ends import Point as Point
    from pathoracle_cli.querying.results import Paths as Paths
    from pathoracle_cli.querying.results import Route as Route
    from pathoracle_cli.verification.report import Verdict as Verdict

__version__ = "0.1.0"

_NAMES = {
    "api.build": "build",
    "building.pipeline": "BuildReport",
    "querying.ends": "Place Point",
    "api.index": "open_index Index",
    "querying.results": "Route Paths",
    "api.verify": "verify",
    "verification.report": "Verdict",
    "errors": "PathOracleError OptionError InputError TooLargeError FileError "
    "DamagedIndexError UnknownVertexError UnknownPairError InternalError PathOracleWarning",
}
_HOMES = {name: module for module, names in _NAMES.items() for name in names.split()}
__all__ = list(_HOMES)


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
