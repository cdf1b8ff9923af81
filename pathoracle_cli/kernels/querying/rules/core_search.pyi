from pathoracle_cli.kernels.querying.exact_router import ExactRouter
from pathoracle_cli.kernels.querying.hierarchy import Hierarchy

bind = Hierarchy

class Rule(ExactRouter): ...
