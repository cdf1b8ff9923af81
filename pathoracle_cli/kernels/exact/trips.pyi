from pathoracle_cli.kernels.exact.hierarchy import StoredHierarchy

class Trips:
    def __init__(self, tables: StoredHierarchy) -> None: ...
