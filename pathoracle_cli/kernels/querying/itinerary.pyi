from pathoracle_cli.kernels.querying.hierarchy import Hierarchy

class Itinerary:
    def __init__(self, tables: Hierarchy) -> None: ...
