from pathoracle_cli.kernels.exact.hierarchy import Hierarchy
from pathoracle_cli.kernels.exact.router import ExactRouter

bind = Hierarchy

class Rule(ExactRouter): ...
