from pathoracle_cli.kernels.exact.hierarchy import StoredHierarchy
from pathoracle_cli.kernels.search.router import Router

class ExactRouter(Router):
    def __init__(self, tables: StoredHierarchy) -> None: ...
