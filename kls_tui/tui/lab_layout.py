"""Which panels go where, for any size. Each tab is some columns, each a stack of panels."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from textual.geometry import Region, Size

Columns: TypeAlias = list[tuple[int, list[str]]]
"""A share of the width, and the panels from the top down."""
Heights: TypeAlias = Callable[[str, int], tuple[int, int | None]]
"""Given a panel and a width: its least height, and the most that it can use."""

OVERVIEW, START = "overview", "start"
IDEAS = ("pass", "temperature", "population", "gains")
PICTURES = ("landscape", "graph", "tour")
TWO_COLUMNS, THREE_COLUMNS = Size(100, 24), Size(180, 30)


def arrange(
    tab: str, names: Sequence[str], size: Size, heights: Heights, race: bool = False
) -> dict[str, Region]:
    """Tile `size` with the panels of a tab: the overview, or one panel and its companions."""
    idea = next((name for name in IDEAS if name in names), "cost")
    picture = next((name for name in PICTURES if name in names), "cost")
    top, columns = (
        _overview(idea, picture, size, race) if tab == OVERVIEW else _close_up(tab, idea, picture)
    )
    regions: dict[str, Region] = {}
    y = x = 0
    if top in names:
        least, most = heights(top, size.width)
        y = max(min(most or least, size.height * 2 // 5), min(least, size.height))
        regions[top] = Region(0, 0, size.width, y)
    placed = set(regions)
    stacks = []
    for share, wanted in columns:
        if stack := [name for name in dict.fromkeys(wanted) if name in set(names) - placed]:
            stacks.append((share, stack))
            placed.update(stack)
    shares = sum(share for share, _ in stacks)
    for share, stack in stacks:
        width = (size.width - x) * share // shares
        regions |= _stack(stack, Region(x, y, width, size.height - y), heights)
        x, shares = x + width, shares - share
    return regions


def _overview(idea: str, picture: str, size: Size, race: bool) -> tuple[str, Columns]:
    if _holds(size, THREE_COLUMNS):
        right = ["cost", "code"]
        return "", [(6, ["bits", idea, "gains"]), (5, [picture]), (4, right)]
    if _holds(size, TWO_COLUMNS):
        return "", [(6, ["bits", idea, "gains", "code"]), (5, [picture, "cost"])]
    return "bits", [(6, ["cost" if race else idea]), (5, [picture])]


def _close_up(tab: str, idea: str, picture: str) -> tuple[str, Columns]:
    if tab == START:
        return "", [(1, ["bits", picture])]
    if tab in IDEAS:
        return "bits", [(1, [tab])]
    return "", [(1, [tab, idea] if tab == "code" else [tab])]


def _holds(size: Size, least: Size) -> bool:
    return size.width >= least.width and size.height >= least.height


def _stack(names: list[str], room: Region, heights: Heights) -> dict[str, Region]:
    """Leave out the last panels if they cannot fit, then deal out the spare rows."""
    limits = {name: heights(name, room.width) for name in names}
    while len(limits) > 1 and sum(least for least, _ in limits.values()) > room.height:
        limits.popitem()
    rows = {name: min(least, room.height) for name, (least, _) in limits.items()}
    for _ in range(room.height - sum(rows.values())):
        # Text is either whole or cut, so it is served before plots, which only get coarser.
        cut = [name for name, (_, most) in limits.items() if most and rows[name] < most]
        plots = [name for name, (_, most) in limits.items() if most is None]
        takers = cut + [name for name in plots if not cut or rows[name] < 9] or list(rows)
        rows[min(takers, key=lambda name: rows[name] / (3 if name in PICTURES else 2))] += 1
    regions, y = {}, room.y
    for name, height in rows.items():
        regions[name] = Region(room.x, y, room.width, height)
        y += height
    return regions
