from pathoracle_cli.kernels.search.one_to_all import OneToAll
from pathoracle_cli.kernels.search.router import Router
from pathoracle_cli.model.facts import Facts

class TreeRouter(Router):
    def __init__(self, search: OneToAll, facts: Facts, radius: float) -> None: ...
