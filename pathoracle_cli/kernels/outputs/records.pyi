from pathoracle_cli.kernels.search.batch import Sink

RECORD: list[tuple[str, str]]

class RecordSink(Sink):
    def hand_over(self) -> bytes: ...
