"""How many threads a process uses. It starts with one, which is fastest for small molecules."""

import os
from collections.abc import Callable, Iterable
from functools import cache
from typing import TypeVar

_COUNTS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
# PySCF's OpenMP threads and NumPy's BLAS threads take turns, so neither may spin while it waits.
_NO_SPINNING = {"OMP_WAIT_POLICY": "passive", "OPENBLAS_THREAD_TIMEOUT": "12", "KMP_BLOCKTIME": "0"}
# Below this many basis functions, and this many active orbitals, waking a thread costs more than it gives.
_FEW_FUNCTIONS, _FEW_ORBITALS = 70, 10

T = TypeVar("T")
R = TypeVar("R")


@cache
def allowed_threads() -> int:
    """Return the count that the environment had set when the process started, or else the cores at hand."""
    stated = [os.environ.get(name, "").partition(",")[0] for name in (*_COUNTS, "SLURM_CPUS_PER_TASK")]
    counts = [int(text) for text in stated if text.isdecimal() and int(text)]
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return counts[0] if counts else cores


def use_one_thread() -> None:
    """Set the thread counts that the user left unset. Call it before NumPy is imported."""
    allowed_threads()
    for name, value in (dict.fromkeys(_COUNTS, "1") | _NO_SPINNING).items():
        os.environ.setdefault(name, value)


def use_threads(count: int | None, functions: int, active_orbitals: int = 0) -> None:
    """Take ``count`` threads or, without one, all that are allowed if the calculation is large enough to gain."""
    if count is None and (allowed_threads() == 1 or (functions < _FEW_FUNCTIONS and active_orbitals < _FEW_ORBITALS)):
        return
    from threadpoolctl import threadpool_limits

    threadpool_limits(count or allowed_threads())


def in_parallel(function: Callable[[T], R], items: Iterable[T]) -> list[R]:
    """Give each of the present threads whole items. That gains more than sharing many small matrix products does."""
    from pyscf import lib

    if (count := lib.num_threads()) == 1:
        return list(map(function, items))
    from concurrent.futures import ThreadPoolExecutor

    from threadpoolctl import threadpool_limits

    with threadpool_limits(1, "blas"), ThreadPoolExecutor(count, initializer=lib.num_threads, initargs=(1,)) as pool:
        return list(pool.map(function, items))
