"""Runs a command in a child process, with caps on its time and its memory."""

from __future__ import annotations

import json
import signal
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

SECONDS_CAP = 120
MEMORY_CAP = 16 << 30

# A child's peak memory starts at its parent's, so a small process stands in between.
_STARTER = """
import json, os, resource, signal, subprocess, sys, time
seconds, memory = map(int, sys.argv[1:3])
def limit():
    resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    signal.alarm(seconds)
began = time.perf_counter()
_, status, usage = os.wait4(subprocess.Popen(sys.argv[3:], preexec_fn=limit).pid, 0)
elapsed, code = time.perf_counter() - began, os.waitstatus_to_exitcode(status)
os.write(2, json.dumps([elapsed, usage.ru_maxrss * 1024, code]).encode())
"""


class UnfinishedError(Exception):
    """The error for a child that hit a cap, or failed. The message says which."""


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_bytes: int


def run(
    *words: object, stdin: Path | None = None, stdout: Path | None = None, cap: int = SECONDS_CAP
) -> Cost:
    """Run a command, and return its time and peak memory. Without `stdout`, output is discarded."""
    with open(stdin or "/dev/null", "rb") as given, open(stdout or "/dev/null", "wb") as taken:
        starter = [sys.executable, "-Sc", _STARTER, str(cap), str(MEMORY_CAP)]
        done = subprocess.run(
            [*starter, *map(str, words)],
            stdin=given,
            stdout=taken,
            stderr=subprocess.PIPE,
            check=True,
        )
    errors, _, report = done.stderr.decode().rpartition("[")
    seconds, peak, code = json.loads("[" + report)
    if code == -signal.SIGALRM:
        raise UnfinishedError(f"not done in {int(seconds) // 10 * 10} s")
    if code and any(word in errors for word in ("bad_alloc", "MemoryError", "memory")):
        raise UnfinishedError(f"over {MEMORY_CAP >> 30} GiB")
    if code:
        raise UnfinishedError(errors.strip().rpartition("\n")[2] or f"failed with status {code}")
    return Cost(seconds, peak)
