"""The command as a real process: pipes, locales, signals and the processes that it starts."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

COMMAND = [sys.executable, "-m", "kls_tui"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and terminals")

COSTS = """
import os, pathlib, time

def chatty(x):
    print("thinking")
    return x[0] ** 2

def broken(x):
    return 1 // int(x[0] > 99)

def fatal(x):
    os._exit(7)

def endless(x):
    pathlib.Path(f"{os.getpid()}.pid").touch()
    time.sleep(60)
"""


@pytest.fixture(autouse=True)
def costs_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    Path("costs.py").write_text(COSTS, encoding="utf-8")


def own(function):
    return f"--run -a hill --python costs.py:{function} --dim 1 --bounds -1:1 --runs 2"


def run(words, environment=(), **streams):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    environment = os.environ | dict(environment)
    return subprocess.run([*COMMAND, *words.split()], env=environment, timeout=60, **streams)


def start(words):
    return subprocess.Popen(
        [*COMMAND, *words.split()],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
        # A test run in the background would pass on an ignored Ctrl+C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def wait_for_searches(count):
    deadline = time.monotonic() + 60
    while len(list(Path().glob("*.pid"))) < count:
        assert time.monotonic() < deadline
        time.sleep(0.02)


def modules_after(statement):
    script = f"import atexit, sys; atexit.register(lambda: print(*sys.modules)); {statement}"
    return set(subprocess.check_output([sys.executable, "-c", script], text=True).split())


def test_each_side_loads_only_what_it_needs():
    assert not {"numpy", "rich", "textual"} & modules_after("import kls_tui.cli")
    headless = modules_after("from kls_tui.cli import main; main('--run -a hill'.split())")
    assert "numpy" in headless
    assert not {"textual", "plotext"} & headless


@posix_only
def test_a_pipe_gets_no_escape_codes_and_stdin_may_be_closed():
    done = run("--run -a hill --plot", {"FORCE_COLOR": "1"}, preexec_fn=lambda: os.close(0))
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"hill" in done.stdout
    assert b"\x1b" not in done.stdout


@posix_only
def test_a_reader_may_stop_after_one_line():
    with start("--run F4 -a kls --trace --runs 50") as process:
        assert process.stdout.readline().startswith(b"kls on F4")
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a full device")
@pytest.mark.parametrize("words", ["--run -a hill", "--version"])
def test_a_full_disk_is_named(words):
    with Path("/dev/full").open("wb") as full:
        done = run(words, stdout=full)
    assert done.returncode == 2
    assert done.stderr == b"Error: Cannot write the output: No space left on device.\n"


@pytest.mark.parametrize(
    "locale",
    [
        {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"},
        {"PYTHONIOENCODING": "latin-1"},
    ],
)
def test_a_narrow_encoding_gets_ascii(locale):
    done = run("--run --formula π×x² --bounds -1:1 -a hill --plot", locale)
    assert (done.returncode, done.stderr) == (0, b"")
    assert done.stdout.isascii()
    assert b"median" in done.stdout


@pytest.mark.parametrize("jobs", [1, 2])
def test_what_a_cost_function_prints_stays_out_of_the_results(jobs):
    done = run(f"{own('chatty')} --format json --jobs {jobs}")
    assert json.loads(done.stdout)["results"][0]["min"] < 0.1
    assert b"thinking" in done.stderr


@pytest.mark.parametrize(
    ("function", "cause"), [("broken", b"return 1 // int"), ("fatal", b"with status 7")]
)
def test_a_fault_in_another_process_is_reported(function, cause):
    done = run(f"{own(function)} --jobs 2")
    assert done.returncode == 2
    assert cause in done.stderr
    assert b"Traceback" not in done.stderr


# Every process of the command holds its stderr, so `communicate` returns only when all are gone.


@posix_only
@pytest.mark.parametrize(("jobs", "searches"), [("--jobs 2", 2), ("--jobs 1", 1), ("", 1)])
def test_ctrl_c_prints_the_finished_cells_and_leaves_no_process(jobs, searches):
    with start(f"{own('endless')} F2 --format json {jobs}") as process:
        wait_for_searches(searches)
        os.killpg(process.pid, signal.SIGINT)
        out, err = process.communicate(timeout=20)
    assert (process.returncode, err) == (130, b"1 of 2 cells finished.\nInterrupted.\n")
    assert json.loads(out)["interrupted"]
    assert [cell["problem"] for cell in json.loads(out)["results"]] == ["F2"]


@posix_only
def test_searches_end_when_the_command_is_killed():
    with start(f"{own('endless')} --jobs 2") as process:
        wait_for_searches(2)
        process.kill()
        assert process.communicate(timeout=20) == (b"", b"")


@posix_only
def test_a_terminal_gets_a_progress_bar_on_stderr():
    ours, theirs = os.openpty()
    done = run("--run -a hill --format json", {"TERM": "xterm"}, stderr=theirs)
    drawn = os.read(ours, 100_000)
    os.close(ours)
    os.close(theirs)
    assert b"50/50" in drawn
    assert json.loads(done.stdout)["results"]
