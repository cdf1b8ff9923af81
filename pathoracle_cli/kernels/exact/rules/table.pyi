from pathoracle_cli.kernels.exact.hierarchy import StoredHierarchy
from pathoracle_cli.kernels.exact.router import ExactRouter

bind = StoredHierarchy

class Rule(ExactRouter): ...
