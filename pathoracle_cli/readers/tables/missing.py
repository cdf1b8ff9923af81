"""Values that are missing: how programs spell them, and the weight that takes their place."""

from __future__ import annotations

from pathoracle_cli.system.messages import option

MISSING_TEXTS = "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "None", "\\N", "?"
_SPELLINGS = {"", *map(str.lower, MISSING_TEXTS)}


def means_missing(written: str) -> bool:
    return written.strip().lower() in _SPELLINGS


def missing_weight_advice() -> str:
    return (
        f"Fix it, give such edges a weight with {option('missing_weight', 'X')}, or pass "
        f"{option('unweighted', True)}."
    )
