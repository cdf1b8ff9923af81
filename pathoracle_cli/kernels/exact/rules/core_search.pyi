from pathoracle_cli.kernels.exact.hierarchy import StoredHierarchy

class CoreSearchRule(StoredHierarchy): ...

RULE = CoreSearchRule
