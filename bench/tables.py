"""Prints Markdown tables."""

from __future__ import annotations

from collections.abc import Iterable


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def table(*headings: str) -> None:
    print()
    row(*headings)
    print("|" + "---|" * len(headings))


def duration(seconds: float) -> str:
    size, unit = next((size, unit) for size, unit in ((1, "s"), (1e-3, "ms"), (0, "µs")) if seconds >= size)
    return f"{seconds / (size or 1e-6):.3g} {unit}"


def span(values: Iterable[float], digits: int = 0) -> str:
    ordered = sorted(values)
    return f"{ordered[0]:.{digits}f} to {ordered[-1]:.{digits}f}"
