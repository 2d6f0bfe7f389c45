"""The local processes that work out a sweep's designs."""

import multiprocessing
import os
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager

_MOST_ON_WINDOWS = 61  # it cannot wait on more


def worker_count(asked: int | None) -> int:
    count = asked or os.cpu_count() or 1
    return min(count, _MOST_ON_WINDOWS) if sys.platform == "win32" else count


def _end_with_the_parent() -> None:
    """Runs in each worker, which would otherwise wait for ever once the sweep has been killed."""
    parent = multiprocessing.parent_process()

    def watch() -> None:
        if parent is not None:
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def local_processes(workers: int | None = None) -> Iterator[Executor]:
    """Fresh processes on every system, each with one BLAS thread so that they do not crowd each other."""
    unset = [name for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS") if name not in os.environ]
    os.environ.update(dict.fromkeys(unset, "1"))
    pool = ProcessPoolExecutor(
        worker_count(workers), initializer=_end_with_the_parent, mp_context=multiprocessing.get_context("spawn")
    )
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)
        for name in unset:
            del os.environ[name]
