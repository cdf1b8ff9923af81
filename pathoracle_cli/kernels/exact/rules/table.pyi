from pathoracle_cli.kernels.exact.hierarchy import StoredHierarchy

class TableRule(StoredHierarchy): ...

RULE = TableRule
