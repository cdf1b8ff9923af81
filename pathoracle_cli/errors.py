"""The package's errors. Each message names the file, the line, the cause and a remedy."""

from __future__ import annotations

import sys
import warnings

from pathoracle_cli.system.messages import option, printable

_PASSED_OVER = "pathoracle_cli.", "contextlib"


class PathOracleError(Exception):
    """The base of every error that pathoracle raises on purpose."""


class OptionError(PathOracleError, ValueError):
    """An option is out of range, or does not apply."""


class InputError(PathOracleError):
    """A graph or a list of pairs cannot be read."""


class TooLargeError(PathOracleError):
    """The work is past a limit, or would not fit in memory."""


class FileError(PathOracleError):
    """The system refused to read or write a file."""


class DamagedIndexError(PathOracleError):
    """A file is not a sound index of a version that this release reads."""


class UnknownVertexError(PathOracleError, LookupError):
    """No vertex has the label that was asked for."""


class UnknownPairError(PathOracleError, LookupError):
    """A `pairs` index does not hold the pair that was asked for."""


class InternalError(PathOracleError):
    """A build has found a fault in its own work, and so has written nothing."""


class PathOracleWarning(UserWarning):
    """A graph or an index may not be the one that was meant, or a result leaves something out."""


class WarningText(str):
    """A notice that may mean a wrong graph. Python's `build` also raises it as a warning."""


def warn(notice: str) -> None:
    """Raise a PathOracleWarning that points at the user's line, and not into this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_globals.get("__name__", "").startswith(_PASSED_OVER):
        frame, level = frame.f_back, level + 1
    warnings.warn(notice, PathOracleWarning, stacklevel=level)


def file_error(action: str, name: str, error: OSError) -> FileError:
    return FileError(f"cannot {action} {printable(name)}: {error.strerror or error}.")


def broken_invariant(fault: str) -> InternalError:
    return InternalError(
        f"the build has found a fault in its own work: {fault}. No index was written. This is a "
        "bug in pathoracle and not in your input, so please report it, with the graph, the options "
        f"and the version. Meanwhile, another {option('seed')} or {option('oracle')} may avoid it."
    )


def warn_of(notices: list[str], prefix: str = "") -> None:
    """Raise a warning for each of the notices that may mean a wrong graph."""
    for notice in notices:
        if isinstance(notice, WarningText):
            warn(prefix + notice)
