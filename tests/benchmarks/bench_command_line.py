"""Time, memory and Ctrl+C of the whole command, and the paper's verdicts at several seeds.

Usage: python tests/benchmarks/bench_command_line.py [paper] [scaling] [interrupt] [seeds]
It needs POSIX. Memory is the peak resident size of the largest process.
"""

import json
import os
import signal
import subprocess
import sys
import time

COMMAND = [sys.executable, "-m", "kls_tui"]


def measure(words):
    started = time.perf_counter()
    process = subprocess.Popen([*COMMAND, *words.split()], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    assert process.returncode == 0
    wall, cpu = time.perf_counter() - started, usage.ru_utime + usage.ru_stime
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    print(f"{words:36} {wall:6.1f} s wall {cpu:6.1f} s CPU {megabytes:5.0f} MB", flush=True)


def paper():
    for words in ("--run", "--run --jobs 1", "--paper", "--paper --jobs 1"):
        measure(words)


def scaling():
    for runs in (50, 500):
        measure(f"--run F2 --jobs 1 --runs {runs}")


def interrupt():
    for delay in (0.5, 1, 2, 4):
        with subprocess.Popen(
            [*COMMAND, "--paper"],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            start_new_session=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as process:
            time.sleep(delay)
            os.killpg(process.pid, signal.SIGINT)
            pressed = time.perf_counter()
            process.communicate()  # returns once no process holds the pipes
        took = time.perf_counter() - pressed
        print(f"Ctrl+C after {delay} s: all gone in {took:.2f} s, status {process.returncode}")


def seeds():
    for seed in range(0, 250, 50):  # no run is shared between them
        words = ["--paper", "--seed", str(seed), "--format", "json"]
        cells = json.loads(subprocess.check_output([*COMMAND, *words]))["results"]
        agree = sum(cell["verdict"] == "agrees" for cell in cells)
        differ = [
            f"{c['algorithm']} on {c['function']}" for c in cells if c["verdict"] == "differs"
        ]
        print(f"seed {seed:3}: {agree} agree; {', '.join(differ)} differ", flush=True)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (paper, scaling, interrupt, seeds)}
    for name in sys.argv[1:] or parts:
        parts[name]()
