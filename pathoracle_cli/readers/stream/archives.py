"""Reads the one data file in a zip or tar archive."""

from __future__ import annotations

import io
import shutil
import tarfile
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import PurePosixPath
from typing import IO, Any

from pathoracle_cli.errors import InputError, PathOracleError
from pathoracle_cli.readers.stream.foreign import refuse_foreign_bytes
from pathoracle_cli.system.messages import quoted

PIECE = 1 << 18
WORKBOOK_PART = "xl/workbook.xml"
Read = Callable[[], bytes]


class _Stream(io.RawIOBase):
    def __init__(self, read: Read) -> None:
        self._next, self._rest = read, memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._rest = self._rest or memoryview(self._next())
        size = min(len(buffer), len(self._rest))
        buffer[:size], self._rest = self._rest[:size], self._rest[size:]
        return size


def as_file(read: Read) -> IO[bytes]:
    """Return all that is left to read, as a file that cannot seek."""
    return io.BufferedReader(_Stream(read))


def spool(read: Read) -> IO[bytes]:
    """Return all that is left to read, as a temporary file in which a library can seek."""
    file = tempfile.TemporaryFile()  # noqa: SIM115
    shutil.copyfileobj(_Stream(read), file)
    file.seek(0)
    return file


@contextmanager
def library_errors(name: str, kind: str, hidden: str = "") -> Iterator[None]:
    """Raise an InputError for whatever a library raises on meeting a damaged file.

    `hidden` is the path of a temporary folder, which means nothing to the user.
    """
    try:
        yield
    except (MemoryError, PathOracleError):
        raise
    except Exception as error:
        cause = str(error).replace(hidden, "") or type(error).__name__
        raise InputError(
            f"{name}: the {kind} cannot be read ({cause}). "
            "It may be damaged or cut short: fetch or save it again."
        ) from None


def open_archive(name: str, start: bytes, read: Read) -> tuple[str, str | None, Iterator[bytes]]:
    """Return the archive's kind, the name of its data file, and that file's pieces.

    A workbook stays whole, and has no name. A zip of a Shapefile stays whole, with the .shp's name.
    """
    kind = "zip" if start.startswith(b"PK\x03\x04") else "tar"
    pieces = _unzip(name, start, read) if kind == "zip" else _untar(name, read)
    return kind, next(pieces).decode() or None, pieces


def _unzip(name: str, start: bytes, read: Read) -> Iterator[bytes]:
    """Yield the name of the archive's data file, and then its pieces."""
    with spool(read) as file, library_errors(name, "zip archive"):
        archive = zipfile.ZipFile(file)
        members = [member for member in archive.namelist() if is_data(member)]
        shapefile = next((member for member in members if member.lower().endswith(".shp")), "")
        if shapefile or WORKBOOK_PART in members:
            yield shapefile.encode(errors="replace")
            file.seek(0)
            yield from iter(partial(file.read, PIECE), b"")
            return
        refuse_foreign_bytes(name, start)
        if len(members) != 1:
            raise _not_one(name, "zip", members)
        yield members[0].encode(errors="replace")
        yield from iter(partial(archive.open(members[0]).read, PIECE), b"")


def _untar(name: str, read: Read) -> Iterator[bytes]:
    found: list[str] = []
    with library_errors(name, "tar archive"), tarfile.open(mode="r|", fileobj=_Stream(read)) as tar:
        for member in tar:
            if member.isfile() and is_data(member.name) and (file := tar.extractfile(member)):
                if len(found := [*found, member.name]) > 1:
                    break
                yield member.name.encode(errors="replace")
                yield from iter(partial(file.read, PIECE), b"")
    if len(found) != 1:
        raise _not_one(name, "tar", found)


def is_data(member: str) -> bool:
    """Return whether a member is data, and not a folder, a README, a hidden file or macOS's."""
    last = PurePosixPath(member).name.lower()
    return not (member.endswith("/") or "__MACOSX" in member or last.startswith((".", "readme")))


def _not_one(name: str, kind: str, members: list[str]) -> InputError:
    files = f"several files ({', '.join(map(quoted, members[:5]))})" if members else "no file"
    return InputError(
        f"{name} is a {kind} archive with {files}. Unpack it, and name the graph file inside."
    )
