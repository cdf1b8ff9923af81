"""The constructions, in two families that share only this folder: the paper's and the exact one."""

from __future__ import annotations

from importlib import import_module

from pathoracle_cli.model.options import ORACLES
from pathoracle_cli.oracles.model import Job, Oracle


def build_oracle(job: Job) -> Oracle:
    module = import_module(f"{__name__}.{ORACLES[job.options.oracle].module}")
    oracle: Oracle = module.build(job)
    return oracle
