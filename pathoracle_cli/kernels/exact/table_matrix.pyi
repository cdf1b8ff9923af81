from pathoracle_cli.kernels.search.router import Router

USES_VECTORS: bool

class TableMatrix:
    def __init__(self, router: Router, targets: object) -> None: ...
    def fill(self, router: Router, sources: object, out: memoryview[float]) -> None: ...
