"""Runs trials with fresh seeds on all cores, for `make soak`. Its exit status is 1 if any fails."""

import argparse
import faulthandler
import multiprocessing
import secrets
import sys
import tempfile
import threading
import time
import traceback
import warnings
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from itertools import chain, count
from pathlib import Path
from typing import NamedTuple

from generated.branches import ALL_BRANCHES
from generated.running import run_trial
from generated.trials import draw_trial

import pathoracle_cli as pathoracle
from pathoracle_cli.system.limits import usable_cores

# A trial that takes this many seconds is taken to hang.
HANGS_AFTER = 600
# Each trial's process starts with these modules imported.
PRELOADED = ["generated.running", "pathoracle_cli.api.build", "pathoracle_cli.verification.check"]


class Outcome(NamedTuple):
    seconds: float
    seed: int
    branches: set | None
    """The branches that the trial took, or None if it failed."""


def run_seed(seed, folder):
    """Run the seed's trial, and return the branches that it took, or None if it fails."""
    faulthandler.enable()
    faulthandler.dump_traceback_later(HANGS_AFTER, exit=True)
    warnings.simplefilter("error", RuntimeWarning)
    warnings.simplefilter("ignore", pathoracle.PathOracleWarning)
    try:
        return run_trial(draw_trial(seed), folder)
    except Exception:
        traceback.print_exc()
        return None


def run_apart(seed):
    """Run the seed in a process of its own, so that a crash or a hang is just a failure."""
    context, start = multiprocessing.get_context("forkserver"), time.monotonic()
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1, context) as process:
        try:
            branches = process.submit(run_seed, seed, Path(folder)).result()
        except BrokenProcessPool:
            branches = None
    if branches is None:
        print(f"FAILED {draw_trial(seed)}\nTo repeat it: make soak SEED={seed}\n", flush=True)
    return Outcome(time.monotonic() - start, seed, branches)


def soak(minutes):
    """Run trials on all cores for this many minutes, and return the outcome of each."""
    first, end = secrets.randbelow(10**9), time.monotonic() + 60 * minutes
    print(f"Trying the seeds from {first} on, for {minutes:g} minutes.", flush=True)
    seeds, cores, is_interrupted = count(first), usable_cores(), threading.Event()

    def run_until_the_end(_):
        outcomes = []
        while time.monotonic() < end and not is_interrupted.is_set():
            outcomes.append(run_apart(next(seeds)))
        return outcomes

    with ThreadPoolExecutor(cores) as threads:
        try:
            return list(chain.from_iterable(threads.map(run_until_the_end, range(cores))))
        finally:
            is_interrupted.set()


def print_branches(outcomes):
    print("Trials  Quickest seed  Branch")
    for branch in ALL_BRANCHES:
        takers = sorted(x for x in outcomes if branch in (x.branches or ()))
        print(f"{len(takers):6}  {takers[0].seed if takers else '':>13}  {branch}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, required=True, help="how long to go on")
    parser.add_argument("--seed", type=int, help="run just the trial of this seed")
    asked = parser.parse_args()
    multiprocessing.set_forkserver_preload(PRELOADED)
    if asked.seed is None:
        print_branches(outcomes := soak(asked.minutes))
    else:
        outcomes = [run_apart(asked.seed)]
    failed = [outcome.seed for outcome in outcomes if outcome.branches is None]
    print(f"{len(outcomes) - len(failed)} passed, {len(failed)} failed")
    for seed in failed:
        print(f"make soak SEED={seed}")
    return int(bool(failed) or not outcomes)


if __name__ == "__main__":
    sys.exit(main())
