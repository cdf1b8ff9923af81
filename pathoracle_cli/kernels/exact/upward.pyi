from pathoracle_cli.kernels.exact.hierarchy import Hierarchy

class Upward:
    def __init__(self, tables: Hierarchy) -> None: ...
