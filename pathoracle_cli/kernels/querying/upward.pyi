from pathoracle_cli.kernels.querying.hierarchy import Hierarchy

class Upward:
    def __init__(self, tables: Hierarchy) -> None: ...
