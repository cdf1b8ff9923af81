from pathoracle_cli.kernels.exact.hierarchy import StoredHierarchy

class Unpacker:
    def __init__(self, tables: StoredHierarchy) -> None: ...
