"""The outputs that answers go to, one in each module. None of them runs a query."""

from typing import NamedTuple


class OutputFormat(NamedTuple):
    output: str
    """The name of the output's class, in the module that is named after the format."""
    endings: tuple[str, ...]
    """The endings of a file's name that choose this format."""
    draws: bool = False
    """Whether the format has the line of each route."""


# The keys are the values of `--output-format`.
OUTPUT_FORMATS = {
    "tsv": OutputFormat("TsvOutput", (".tsv", ".tab", ".txt")),
    "csv": OutputFormat("CsvOutput", (".csv",)),
    "jsonl": OutputFormat("JsonlOutput", (".jsonl", ".ndjson")),
    "geojson": OutputFormat("GeojsonOutput", (".geojson",), draws=True),
    "parquet": OutputFormat("ParquetOutput", (".parquet", ".pq")),
    "matrix": OutputFormat("MatrixOutput", ()),
}
