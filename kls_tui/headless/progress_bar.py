"""A bar on stderr that counts finished runs, where stderr is a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from kls_tui.headless.terminal import is_terminal


@contextmanager
def progress_bar(total: int, ascii_only: bool) -> Iterator[Callable[[int], None] | None]:
    """Give a function that takes the number of finished runs. The bar is erased afterwards."""
    if not is_terminal(sys.stderr):
        yield None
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
