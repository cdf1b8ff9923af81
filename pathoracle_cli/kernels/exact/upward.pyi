from pathoracle_cli.kernels.exact.hierarchy import StoredHierarchy

class Upward:
    def __init__(self, tables: StoredHierarchy) -> None: ...
