"""The construction of the exact oracle: shortest paths between all pairs, directed or not.

It keeps the paper's outline: gateways lead to landmarks, a top metric joins the landmarks, and
paths are stretches of home paths (§3). Contraction chooses the landmarks, so that no shortest path
is lost.
"""

from __future__ import annotations

from pathoracle_cli.kernels.base import return_freed_memory
from pathoracle_cli.model.facts import NO_STRETCH, QuerySettings
from pathoracle_cli.oracles.choices import Choice
from pathoracle_cli.oracles.exact.budgets import contract_within_budget
from pathoracle_cli.oracles.exact.contraction import MOST_LINKS
from pathoracle_cli.oracles.exact.core_search import try_core_search
from pathoracle_cli.oracles.exact.hierarchy import ExactOracle, Hierarchy
from pathoracle_cli.oracles.exact.hub_labels import try_hub_labels
from pathoracle_cli.oracles.exact.table import try_table
from pathoracle_cli.oracles.model import Job

# The builder of each top metric, by the name of its query rule. It returns None if over budget.
TOP_METRICS = {"table": try_table, "labels": try_hub_labels, "core-search": try_core_search}


def build(job: Job) -> ExactOracle:
    rule, hierarchy = _first_within_budget(job) or ("plain-search", None)
    return ExactOracle(
        graph=job.graph,
        hierarchy=hierarchy,
        query=QuerySettings(rule),
        guarantee=NO_STRETCH,
        parameters={},
    )


def _first_within_budget(job: Job) -> tuple[str, Hierarchy] | None:
    if not job.constants.top_metrics or len(job.graph.head) > MOST_LINKS // 2:
        return None
    contracted = contract_within_budget(job)
    return_freed_memory()
    for rule in job.constants.top_metrics:
        if hierarchy := TOP_METRICS[rule](job, contracted):
            return rule, hierarchy
    Choice.PLAIN_SEARCH.log()
    return None
