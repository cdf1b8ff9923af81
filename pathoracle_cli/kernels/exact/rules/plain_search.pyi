from pathoracle_cli.kernels.search.rule import Rule

class PlainSearchRule(Rule): ...

RULE = PlainSearchRule
