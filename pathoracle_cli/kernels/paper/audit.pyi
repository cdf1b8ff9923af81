from pathoracle_cli.kernels.paper.levels import Levels
from pathoracle_cli.kernels.search.rule import _Audit

def level_audits(tables: Levels) -> list[_Audit]: ...
