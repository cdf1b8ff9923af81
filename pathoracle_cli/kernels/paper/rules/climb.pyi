from pathoracle_cli.kernels.paper.levels import Levels

class Climb(Levels): ...

RULE = Climb
