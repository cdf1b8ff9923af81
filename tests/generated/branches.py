"""Finds out which branches a build takes: from its log, and from the index that it writes."""

import logging
from contextlib import contextmanager

from generated.trials import GATEWAYS

from pathoracle_cli.model.options import ORACLES
from pathoracle_cli.oracles.choices import Choice

ALL_BRANCHES = [
    *(choice.value for choice in Choice),
    *(f"the oracle is {oracle}" for oracle in ORACLES),
    *(f"{oracle} is as printed" for oracle in ORACLES if "tuning" in ORACLES[oracle].options),
    *(
        f"the top metric is {name} for {kind}"
        for name in ("table", "labels", "search")
        for kind in ("arcs", "edges")
    ),
    *(f"a level has {count} gateways" for count in (0, 4, *GATEWAYS)),
]


class Branches(logging.Handler):
    def __init__(self):
        super().__init__()
        self.taken = set()

    def emit(self, record):
        self.taken.add(record.getMessage())

    def note_index(self, facts):
        """Note the branches that show in `facts`, which is what `inspect` returns."""
        self.taken.add(f"the oracle is {facts['oracle']}")
        self.taken |= {f"a level has {level['gateways']} gateways" for level in facts["levels"]}
        if facts["tuning"] == "paper":
            self.taken.add(f"{facts['oracle']} is as printed")
        if facts["top_metric"]:
            kind = "arcs" if facts["directed"] else "edges"
            self.taken.add(f"the top metric is {facts['top_metric']} for {kind}")


@contextmanager
def noting_branches():
    logger, branches = logging.getLogger("pathoracle_cli"), Branches()
    logger.setLevel(logging.DEBUG)
    logger.addHandler(branches)
    try:
        yield branches
    finally:
        logger.removeHandler(branches)
        logger.setLevel(logging.NOTSET)
