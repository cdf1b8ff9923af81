from pathoracle_cli.kernels.exact.hierarchy import Hierarchy

class Itinerary:
    def __init__(self, tables: Hierarchy) -> None: ...
