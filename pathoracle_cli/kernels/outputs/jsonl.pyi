from pathoracle_cli.kernels.outputs.text_sink import RowSink

class JsonlSink(RowSink):
    def __init__(self, fields: object, keys: list[bytes]) -> None: ...
