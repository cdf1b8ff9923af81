"""What pathoracle refuses to attempt. formats/text.md states these limits for users."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import suppress

from pathoracle_cli.errors import TooLargeError
from pathoracle_cli.system.messages import size_text

# Four gateways a vertex, and two arcs an edge, must be countable in 31 bits.
MOST_VERTICES = 250_000_000
MOST_GATEWAYS_IN_ALL = 4 * MOST_VERTICES
MOST_EDGES = 1_000_000_000
MOST_PAIRS = 2_000_000_000
LONGEST_LINE = 32 << 20
LONGEST_LABEL = 16 << 10
MOST_COLUMNS = 10_000
DEEPEST_NESTING = 1000
# The most tags, values or lines in a row, and the most bytes, that bring no new vertex or edge.
MOST_IDLE_ITEMS = 1_000_000
MOST_IDLE_BYTES = 128 << 20
# The most repeats in a row of recent vertices or edges. Those take longer to read.
MOST_REPEATS = 250_000
# A workbook may inflate to MOST_INFLATION times its size, or to SMALL_WORKBOOK bytes.
MOST_INFLATION = 200
SMALL_WORKBOOK = 4 << 20
# A zipped Shapefile, whose attributes are mostly blanks, may always inflate to this many bytes.
SMALL_ARCHIVE = 1 << 30
# A sheet has at most Excel's own number of rows. Its cells count up to the last one of each row.
MOST_SHEET_ROWS = 1 << 20
MOST_SHEET_CELLS = 100_000_000
# The most vertices in one ban.
LONGEST_BAN = 1000
# The most trips of one pair, and of all. Flows are counted in 64 bits, and 64 more for fractions.
MOST_TRIPS = 10**18
MOST_LEVELS = 64
MOST_GATEWAYS = 32
MOST_THREADS = 1024
# Sums of a few path lengths must stay finite.
HEAVIEST_GRAPH = 1e300
# Whole numbers below this are exact as doubles.
EXACT_BELOW = 2**53

# The least memory that a build takes, measured on loose edges and on a dense unweighted graph. An
# oracle checks for more once it has the graph.
BYTES_PER_VERTEX = 130
_BYTES_PER_EDGE = 18
_BYTES_PER_THREAD_AND_VERTEX = 60
_SURELY_FITS = 1 << 26
OWN_CGROUPS, CGROUP_ROOT = "/proc/self/cgroup", "/sys/fs/cgroup"


def usable_memory() -> int:
    """Return the bytes of the machine's memory, or fewer if a container or a ulimit says so."""
    limits = [sys.maxsize]
    with suppress(AttributeError, ImportError, ValueError):
        limits.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
        import resource

        limits.append(resource.getrlimit(resource.RLIMIT_AS)[0])
    for folder in _cgroups("memory"):
        limits += _numbers(folder, "memory.max") + _numbers(folder, "memory.limit_in_bytes")
    return min(limit for limit in limits if limit > 0)


def usable_cores() -> int:
    """Count the cores that this process may run on, or fewer if a container has a CPU quota."""
    cores = (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )
    for folder in _cgroups("cpu"):
        share = _numbers(folder, "cpu.max") or (
            _numbers(folder, "cpu.cfs_quota_us") + _numbers(folder, "cpu.cfs_period_us")
        )
        if len(share) == 2 and min(share) > 0:
            cores = min(cores, -(-share[0] // share[1]))
    return cores


def _cgroups(controller: str) -> Iterator[str]:
    """Yield the folders of this process's cgroup and of those above it, in version 1 or 2."""
    groups = ["", controller]
    with suppress(OSError, ValueError), open(OWN_CGROUPS, encoding="utf-8") as file:
        for line in file:
            _, controllers, path = line.rstrip("\n").split(":", 2)
            if not controllers or controller in controllers.split(","):
                steps = [controller if controllers else "", *path.split("/")[1:]]
                groups += ["/".join(steps[:depth]) for depth in range(2, len(steps) + 1)]
    return (f"{CGROUP_ROOT}/{group}" for group in groups)


def _numbers(folder: str, name: str) -> list[int]:
    """Return the numbers in a cgroup's file, or none if it is missing or says `max`."""
    with suppress(OSError, ValueError), open(f"{folder}/{name}", "rb") as file:
        return list(map(int, file.read().split()))
    return []


def require_memory(size: float, what: str, advice: str) -> None:
    if size > (usable := usable_memory()):
        raise TooLargeError(
            f"{what} would need about {size_text(size)} of memory, "
            f"and there are {size_text(usable)}. {advice}"
        )


def require_room_for_answer(size: int, what: str, advice: str) -> None:
    """Call `require_memory` unless the answer is small, since asking the system takes time."""
    if size > _SURELY_FITS:
        require_memory(size, what, advice)


def threads_that_fit(vertices: int) -> int:
    """Return how many build threads, each with its own arrays, fit in half of the memory."""
    return max(1, usable_memory() // (2 * _BYTES_PER_THREAD_AND_VERTEX * vertices))


def require_graph_size(where: str, vertices: int, edges: int) -> None:
    advice = "Check that this is the right file, or index a part of the graph."
    for count, limit, things in (vertices, MOST_VERTICES, "vertices"), (edges, MOST_EDGES, "edges"):
        if count > limit:
            raise TooLargeError(
                f"{where}: {count:,} {things} are more than the limit of {limit:,}. {advice}"
            )
    size = vertices * BYTES_PER_VERTEX + edges * _BYTES_PER_EDGE
    require_memory(size, f"{where}: {vertices:,} vertices and {edges:,} edges", advice)
