from pathoracle_cli.kernels.querying.levels import Levels
from pathoracle_cli.kernels.querying.router import Router

bind = Levels

class Rule(Router):
    def __init__(self, tables: Levels) -> None: ...
