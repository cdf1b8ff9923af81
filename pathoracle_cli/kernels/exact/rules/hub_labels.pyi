from pathoracle_cli.kernels.exact.hierarchy import StoredHierarchy

class HubLabelRule(StoredHierarchy): ...

RULE = HubLabelRule
