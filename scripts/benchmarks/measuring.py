"""Clocks, memory and processes for the benchmarks, and the wording of their figures."""

import os
import re
import signal
import subprocess
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path


class OutOfTimeError(BaseException):
    """Raised by a timer that repeats, in case one signal lands where it is swallowed."""


def least_seconds(job, cap=0):
    """The least CPU time of up to 15 runs and the result, or None for both past a `cap`."""

    def stop(_signal, frame):
        if frame.f_code is not least_seconds.__code__:
            raise OutOfTimeError

    signal.signal(signal.SIGPROF, stop)
    times = []
    while len(times) < 15 and sum(times) < 3:
        own, whole = time.thread_time(), time.process_time()
        signal.setitimer(signal.ITIMER_PROF, cap, 0.1)
        try:
            result = job()
        except OutOfTimeError:
            return None, None
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)
        # Around a timer, the clock of the whole process ticks coarsely, and can fall short.
        times.append(max(time.thread_time() - own, time.process_time() - whole))
    return min(times), result


def cpu_seconds(job):
    """The CPU time of one run, in all threads, and the result."""
    start = time.process_time()
    result = job()
    return time.process_time() - start, result


def in_new_process(function, *arguments):
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def peak_megabytes():
    """Of this process, on Linux. getrusage would start from the peak of its parent."""
    return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 2**10


def run_command(command):
    """What a command prints, its CPU time with that of its workers, and its peak memory in MB."""
    with tempfile.TemporaryFile("w+") as output:
        child = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode:
            raise subprocess.CalledProcessError(child.returncode, command)
        output.seek(0)
        return output.read(), usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 2**10


def milliseconds(seconds):
    return f"{1000 * seconds:,.1f}"


def ratio(number):
    return f"{number:,.0f}" if number >= 10 else f"{number:.2g}"


def count(flags):
    listed = list(flags)
    return f"{sum(listed)}/{len(listed)}"
