"""Many cases on several cores. The kernel works without the interpreter's lock, so threads will do."""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Job = TypeVar("Job")
Result = TypeVar("Result")
Progress = Callable[[str, int, int], None]
_MOST = 4  # more only wait for the lock


def in_threads(work: Callable[[Job], Result], jobs: Iterable[Job]) -> Iterator[Result]:
    """The results, in order. After an error or an interruption, no further job starts."""
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST))
    try:
        yield from pool.map(work, jobs)
    finally:
        pool.shutdown(cancel_futures=True)
