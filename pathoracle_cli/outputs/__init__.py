"""Where answers go: a file for each output. None of them runs a query."""

# For each `--output-format`, the module and the class in it.
TEXT_OUTPUTS = {
    "tsv": ("tsv", "TsvOutput"),
    "jsonl": ("jsonl", "JsonlOutput"),
    "matrix": ("matrix", "MatrixOutput"),
}
