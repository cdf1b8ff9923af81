"""Writes a file so that it appears whole or not at all, and never in place of an input."""

from __future__ import annotations

import errno
import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from pathoracle_cli.errors import file_error
from pathoracle_cli.kernels.base import remove_on_signal

# The endings of the files that a Shapefile has beside its .shp file.
SIDECARS = ".shx", ".dbf", ".prj", ".cpg"
_temporary_paths: list[str] = []


def sidecars_of(path: object) -> list[str]:
    """Return the files that belong beside a .shp file. Any other path has none."""
    if not isinstance(path, str | os.PathLike):
        return []
    stem, ending = os.path.splitext(os.fspath(path))
    spellings = [stem + spelt for x in SIDECARS for spelt in (x, x.upper())]
    return list(filter(os.path.isfile, spellings)) if ending.lower() == ".shp" else []


def require_writable(path: str, *inputs: object) -> None:
    """Raise a FileError, before any work, if `path` is not writable or is one of the inputs."""
    target = os.path.realpath(path)
    folder = os.path.dirname(target)
    sidecars = [file for source in inputs for file in sidecars_of(source)]
    try:
        if os.path.isdir(target) or path.endswith(os.sep):
            raise OSError(errno.EISDIR, "it is a folder. Name a file")
        if os.path.exists(path) and not os.path.isfile(path):
            raise OSError(errno.EINVAL, "it is a device or a pipe. Name a file")
        if any(_is_same_file(source, path) for source in (*inputs, *sidecars)):
            raise OSError(errno.EEXIST, "that would overwrite the input. Choose another name")
        if any(_is_part_of(source, target) for source in inputs):
            raise OSError(errno.EEXIST, "that would overwrite a file of the input. Choose another")
        if not os.path.isdir(folder):
            raise OSError(errno.ENOENT, "its folder does not exist")
        if not os.access(folder, os.W_OK | os.X_OK):
            raise OSError(errno.EACCES, "its folder is not writable")
    except OSError as error:
        raise file_error("write", path, error) from None


def _is_same_file(source: object, path: str) -> bool:
    if not isinstance(source, str | os.PathLike):
        return False
    try:
        return os.path.samestat(os.fstat(0) if source == "-" else os.stat(source), os.stat(path))
    except OSError:
        return False


def _is_part_of(source: object, target: str) -> bool:
    """Tell whether `source` is a folder, and `target` an existing file within it."""
    if not (isinstance(source, str | os.PathLike) and os.path.isdir(source)):
        return False
    return os.path.exists(target) and target.startswith(os.path.join(os.path.realpath(source), ""))


@contextmanager
def replacing(path: str) -> Iterator[BinaryIO]:
    """Yield a temporary file that replaces `path` on success, and is removed otherwise.

    A process that has the old file open goes on reading the old contents.
    """
    target = os.path.realpath(path)
    temporary = os.path.join(os.path.dirname(target), f".pathoracle-{os.urandom(6).hex()}.tmp")
    with _temporary(temporary):
        try:
            with open(temporary, "xb") as file:
                with suppress(OSError):
                    os.fchmod(file.fileno(), stat.S_IMODE(os.stat(target).st_mode))
                yield file
                file.flush()
                os.fsync(file.fileno())
            os.replace(temporary, target)
        except OSError as error:
            raise file_error("write", path, error) from None
        finally:
            with suppress(OSError):
                os.unlink(temporary)


@contextmanager
def temporary_folder(file_names: Iterable[str]) -> Iterator[str]:
    """Make a private folder, which is removed afterwards. A signal removes it too.

    A signal's handler cannot list a folder, so it must be told all names that its files may have.
    """
    from tempfile import TemporaryDirectory

    folder = TemporaryDirectory()
    with _temporary(*(os.path.join(folder.name, name) for name in file_names), folder.name), folder:
        yield folder.name


@contextmanager
def _temporary(*paths: str) -> Iterator[None]:
    """Have these paths removed if the command is ended meanwhile, by a signal or a closed pipe."""
    _temporary_paths.extend(paths)
    remove_on_signal(_temporary_paths.copy())
    try:
        yield
    finally:
        for path in paths:
            _temporary_paths.remove(path)
        remove_on_signal(_temporary_paths.copy())
