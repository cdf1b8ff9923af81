"""What all kernels share: memory, queues, signals, and the columns of an index."""

import mmap
import os
from contextlib import suppress

cimport cython
from libc.math cimport INFINITY
from libc.signal cimport SIG_DFL, SIG_IGN, SIGBUS, SIGHUP, SIGINT, SIGTERM, raise_, signal
from libc.stdlib cimport realloc
from libc.string cimport memcpy, strlen
from posix.signal cimport SIG_UNBLOCK, sigaddset, sigemptyset, sigprocmask, sigset_t
from posix.unistd cimport _exit, isatty, rmdir, unlink, write

from pathoracle_cli.errors import broken_invariant

include "codec.pyx"
include "memory.pyx"
include "columns.pyx"
include "invariants.pyx"
include "signals.pyx"
