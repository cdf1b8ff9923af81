from pathoracle_cli.kernels.text.tokenizer import Rows

def read_amounts(
    rows: Rows, column: int, most_fields: int, ids: memoryview, most: float
) -> tuple[memoryview[float], list[int]]: ...
