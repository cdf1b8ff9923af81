from enum import IntEnum

class Detail(IntEnum):
    ESTIMATE = 0
    DISTANCE = 1
    PATH = 2

class Router:
    distance: float
    lower_bound: float
    origin: int
    def path(self, u: int, v: int, stretch: float = ...) -> list[int]: ...
