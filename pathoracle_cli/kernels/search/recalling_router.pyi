from pathoracle_cli.kernels.search.router import Router
from pathoracle_cli.model.facts import Facts

class RecallingRouter(Router):
    def __init__(self, router: Router, facts: Facts, inbound: bool) -> None: ...
