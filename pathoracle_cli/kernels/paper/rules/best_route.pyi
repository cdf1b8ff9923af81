from pathoracle_cli.kernels.paper.levels import Levels

class BestRoute(Levels): ...

RULE = BestRoute
