from pathoracle_cli.kernels.paper.levels import Levels

class ListedPairs(Levels): ...

RULE = ListedPairs
