"""The options that choose an oracle and tune it."""

from __future__ import annotations

from dataclasses import dataclass
from numbers import Real

from pathoracle_cli.errors import OptionError
from pathoracle_cli.model.options import (
    ORACLES,
    TUNINGS,
    PairSource,
    require_choice,
    require_number,
    require_whole,
)
from pathoracle_cli.system.limits import MOST_GATEWAYS, MOST_LEVELS, MOST_VERTICES
from pathoracle_cli.system.messages import option

LARGEST_K = 1000
SMALLEST_EPSILON = 1e-3
_REALS = "epsilon", "alpha", "beta"


@dataclass(frozen=True)
class OracleOptions:
    """What to build. None leaves a choice to the oracle."""

    oracle: str = "multilevel"
    tuning: str | None = None
    levels: int | None = None
    k: int | None = None
    epsilon: float | None = None
    landmarks: int | None = None
    gateways: int | None = None
    pairs: PairSource | None = None
    directed: bool | None = None
    seed: int = 0
    spanner: object = None
    alpha: float | None = None
    beta: float | None = None

    def __post_init__(self) -> None:
        require_choice("oracle", self.oracle or "", ORACLES)
        require_choice("tuning", self.tuning, TUNINGS)
        require_whole("levels", self.levels, 1, MOST_LEVELS)
        require_whole("k", self.k, 1, LARGEST_K)
        require_whole("landmarks", self.landmarks, 1, MOST_VERTICES)
        require_whole("gateways", self.gateways, 1, MOST_GATEWAYS)
        require_whole("seed", self.seed, 0, 2**63 - 1)
        require_number("epsilon", self.epsilon, SMALLEST_EPSILON)
        require_number("alpha", self.alpha, 1)
        require_number("beta", self.beta, 0)
        for name, value in vars(self).items():
            # NumPy's numbers are welcome, but an index records plain ones.
            if isinstance(value, Real) and name != "directed":
                object.__setattr__(self, name, float(value) if name in _REALS else round(value))
            takers = [oracle for oracle in ORACLES if name in ORACLES[oracle].options]
            if value is not None and takers and self.oracle not in takers:
                raise OptionError(
                    f"{option(name)} does not apply to {option('oracle', self.oracle)}. Leave it "
                    f"out, or choose {' or '.join(takers)}."
                )
        if self.as_printed and self.counts:
            raise OptionError(
                f"{option(next(iter(self.counts)))} does not apply to {option('tuning', 'paper')}, "
                "where the paper sets their number."
            )
        if self.oracle == "pairs" and self.pairs is None:
            raise OptionError(
                f"{option('oracle', 'pairs')} needs {option('pairs', 'FILE')}, the pairs to answer."
            )
        if (self.spanner is None) != (self.alpha is None) or (self.beta and self.spanner is None):
            raise OptionError(
                f"{option('spanner', 'FILE')} and {option('alpha', 'A')} go together, with "
                f"{option('beta', 'B')} if it is not 0: no distance in FILE is more than A × that "
                "in the graph + B."
            )
        if self.spanner is not None and self.k is not None:
            raise OptionError(
                f"{option('k')} is for finding a spanner, and {option('spanner')} gives one. "
                "Leave it out."
            )

    @property
    def as_printed(self) -> bool:
        return self.tuning == "paper"

    @property
    def counts(self) -> dict[str, int]:
        """The numbers of landmarks and of gateways, as far as they were given."""
        asked = {"landmarks": self.landmarks, "gateways": self.gateways}
        return {name: count for name, count in asked.items() if count is not None}
