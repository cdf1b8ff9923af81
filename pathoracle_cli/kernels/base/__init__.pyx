"""What all kernels share: memory, queues, signals, and the columns of an index."""

include "codec.pyx"
include "memory.pyx"
include "columns.pyx"
include "invariants.pyx"
include "signals.pyx"
