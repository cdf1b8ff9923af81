from pathoracle_cli.kernels.exact.hierarchy import StoredHierarchy

class NearSearch:
    def __init__(self, tables: StoredHierarchy) -> None: ...
