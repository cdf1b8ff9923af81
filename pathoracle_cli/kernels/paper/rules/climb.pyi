from pathoracle_cli.kernels.paper.levels import Levels
from pathoracle_cli.kernels.search.router import Router

bind = Levels

class Rule(Router):
    def __init__(self, tables: Levels) -> None: ...
