from pathoracle_cli.kernels.querying.levels import Levels
from pathoracle_cli.kernels.querying.search import Guide

class LandmarkGuide(Guide):
    def __init__(self, levels: Levels) -> None: ...
