import threading

import pytest

from pathoracle_cli.system.work import ThreadPool


@pytest.mark.parametrize("threads", [1, 3])
def test_a_crew_gives_results_in_the_order_of_their_tasks(threads):
    pool = ThreadPool(threads)
    for count in 0, 1, 200:
        assert pool.map(lambda x: x * x, range(count)) == [x * x for x in range(count)]


def test_a_failure_on_a_helper_reaches_the_caller():
    caller, both_have_a_task = threading.current_thread(), threading.Barrier(2, timeout=60)

    def fail_on_the_helper(_):
        both_have_a_task.wait()
        if threading.current_thread() is not caller:
            raise MemoryError

    with pytest.raises(MemoryError):
        ThreadPool(2).map(fail_on_the_helper, range(2))
