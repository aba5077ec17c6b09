"""Signs of life on stderr: a bar on a terminal, and anywhere a line when the work is long."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from kls_tui.headless.terminal import Printer, is_terminal
from kls_tui.text import counted

_PATIENCE_SECONDS = 15
_LONGEST_SILENCE_SECONDS = 600


@contextmanager
def reminders(total: int, advice: str) -> Iterator[Callable[[int], None]]:
    """Give a function that takes the number of finished runs, and report it ever less often."""
    finished = 0
    over = threading.Event()

    def count(done: int) -> None:
        nonlocal finished
        finished = done

    def remind() -> None:
        waited, pause = 0, _PATIENCE_SECONDS
        while not over.wait(pause):
            status = (
                f"After {waited + pause:,} s, {finished:,} of {counted(total, 'run')} finished."
            )
            # The bar replaces sys.stderr so that lines land above it, so look it up each time.
            Printer(sys.stderr).line(status if waited else f"{status}\n{advice}")
            if is_terminal(sys.stderr):
                return  # the bar says the rest
            waited += pause
            pause = min(3 * waited, _LONGEST_SILENCE_SECONDS)

    thread = threading.Thread(target=remind, daemon=True)
    thread.start()
    try:
        yield count
    finally:
        over.set()
        thread.join()


@contextmanager
def progress_bar(total: int, ascii_only: bool) -> Iterator[Callable[[int], None]]:
    """Give a function that takes the number of finished runs. The bar is erased afterwards."""
    if not is_terminal(sys.stderr):
        yield lambda done: None
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

    full, empty = "#." if ascii_only else "█░"
    console = Console(file=sys.stderr)
    width = max(5, min(40, console.width - 40))
    columns = TextColumn("{task.description}"), MofNCompleteColumn(), "runs", TimeElapsedColumn()
    with Progress(
        *columns,
        console=console,
        transient=True,
        refresh_per_second=5,
        disable=not console.is_interactive,
    ) as progress:
        task = progress.add_task(empty * width, total=total)

        def show(done: int) -> None:
            bar = (full * (width * done // total)).ljust(width, empty)
            progress.update(task, completed=done, description=bar)

        yield show
