"""What any construction is given, and what it returns."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from pathoracle_cli.model.arrays import Ints
from pathoracle_cli.model.facts import NO_STRETCH, Guarantee, Parameters, QuerySettings
from pathoracle_cli.model.graph import Graph
from pathoracle_cli.oracles.options import OracleOptions
from pathoracle_cli.system.work import Work

# The rank of a vertex that was not contracted.
NEVER = 2**31 - 1


@dataclass(frozen=True)
class Constants:
    """The constants of the constructions that tests vary. docs/oracles.md gives the reasons."""

    top_landmarks: int = 256
    """The usual number of top landmarks. Large graphs get √n, up to twice this. More make proofs
    rarer and shorter."""
    bottom_spacing: int = 64
    """The number of vertices for each landmark of the bottom level."""
    nearest_pairs: int = 32
    scoring_trees: int = 24
    search_budget: int = 2000
    """The number of arcs that a query may scan to make a near pair exact."""
    small_component: int = 256
    """A component of up to this many vertices is searched, and so answered exactly."""
    top_metrics: tuple[str, ...] = ("table", "labels", "core-search")
    """The top metrics that the exact oracle tries before a plain search, by their rules' names."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Ranks:
    """The round in which an earlier build contracted each vertex of the input, and its copies."""

    of_originals: Ints
    of_copies: Ints

    def of_each(self, original: Ints) -> Ints:
        """Return the ranks of the input's vertices, and then of their copies."""
        copied = original[len(self.of_originals) :]
        return np.concatenate((self.of_originals, self.of_copies[copied]))


@dataclass(frozen=True)
class Job:
    graph: Graph
    """The graph, whose components are ranges of vertices, the largest first."""
    options: OracleOptions
    work: Work
    generator: Callable[[], np.random.Generator]
    """A function that always returns the same generator. Only a build that draws imports one."""
    weighted: bool
    constants: Constants = field(default_factory=Constants)
    pairs: tuple[Ints, Ints] | None = None
    spanner: Graph | None = None
    """The spanner that the user gave, if any."""
    ranks: Ints | None = None
    """Each vertex's rank, if an earlier build of much the same graph has found a good order."""

    @property
    def random(self) -> np.random.Generator:
        return self.generator()


@dataclass(frozen=True, eq=False, kw_only=True)
class Oracle:
    """What all oracles have in common. Each family adds its own tables."""

    graph: Graph
    """The graph or spanner in which the oracle's paths run."""
    query: QuerySettings
    guarantee: Guarantee
    parameters: Parameters
    spanner: Guarantee = NO_STRETCH
