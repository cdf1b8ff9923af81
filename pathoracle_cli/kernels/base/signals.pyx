"""Ends the process at once on Ctrl-C, whatever its threads are doing, and leaves no stray file.

Python's own handlers wait for the main thread to come back from NumPy, SciPy or a kernel.
"""

# The paths to remove. Each ends in a zero byte, and an empty one ends the list.
cdef const char* temporary_paths = b""
# The last two lists stay in memory, since a handler on another thread may still read the older one.
cdef tuple lists_in_use = (b"",)
cdef const char* FILE_SHRANK = (
    b"Error: the index was cut short while it was open. "
    b"Replace an index by renaming, as build does, not by writing over it.\n"
)


cdef void remove_temporary_paths() noexcept nogil:
    cdef const char* path = temporary_paths
    while path[0]:
        if unlink(path):
            rmdir(path)
        path += strlen(path) + 1


cdef void leave(int number) noexcept nogil:
    remove_temporary_paths()
    if number == SIGBUS:
        write(2, FILE_SHRANK, strlen(FILE_SHRANK))
        _exit(2)
    if isatty(2):
        write(2, <const char*>b"\n", 1)
    die_by(number)


cdef void die_by(int number) noexcept nogil:
    """End the process by the signal. A shell stops its loop for that, but not for a mere exit."""
    cdef sigset_t only_this
    sigemptyset(&only_this)
    sigaddset(&only_this, number)
    signal(number, SIG_DFL)
    sigprocmask(SIG_UNBLOCK, &only_this, NULL)
    raise_(number)
    # The first process of a container is not ended by a signal that it sends itself.
    _exit(128 + number)


def exit_on_signals():
    """Make signals end the process at once. This is for a command, not a library.

    A signal that the parent ignores, as nohup does, stays ignored.
    """
    cdef int number
    for number in (SIGINT, SIGTERM, SIGHUP, SIGBUS):
        if signal(number, leave) == SIG_IGN:
            signal(number, SIG_IGN)


def exit_now(int status):
    """End the process as a signal would, but with that status."""
    remove_temporary_paths()
    os._exit(status)


def remove_on_signal(list paths):
    """Set all the files and empty folders that a signal removes, in this order."""
    global temporary_paths, lists_in_use
    cdef bytes joined = b"".join([os.fsencode(path) + b"\0" for path in paths])
    lists_in_use = lists_in_use[len(lists_in_use) - 1], joined
    temporary_paths = joined
