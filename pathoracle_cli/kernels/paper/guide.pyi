from pathoracle_cli.kernels.paper.levels import Levels
from pathoracle_cli.kernels.search.pair_search import Guide

class LandmarkGuide(Guide):
    def __init__(self, levels: Levels) -> None: ...
