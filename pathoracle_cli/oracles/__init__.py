"""The constructions, in two families that share only `model.py`: the paper's, and the exact one."""

from __future__ import annotations

from importlib import import_module

from pathoracle_cli.oracles.model import Job, Oracle

# For each `--oracle`, the module that has `build(job: Job) -> Oracle`.
CONSTRUCTIONS = {
    "multilevel": "paper.multilevel",
    "exact": "exact.construction",
    "basic": "paper.basic",
    "loglog": "paper.loglog",
    "spanner": "paper.spanner",
    "alpha-beta": "paper.alpha_beta",
    "pairs": "paper.pairs",
    "thorup-zwick": "paper.thorup_zwick",
}


def build_oracle(job: Job) -> Oracle:
    module = import_module(f"{__name__}.{CONSTRUCTIONS[job.options.oracle]}")
    oracle: Oracle = module.build(job)
    return oracle
