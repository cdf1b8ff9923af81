from pathoracle_cli.kernels.querying.hierarchy import Hierarchy
from pathoracle_cli.kernels.querying.router import Router

class ExactRouter(Router):
    def __init__(self, tables: Hierarchy) -> None: ...
