"""Which of several tables each sheet of a file holds."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import NamedTuple

from sheets.files.opening import one_sheet, read_grids
from sheets.grid import Grid
from sheets.headers import HeaderMatcher
from sheets.layout import Layout
from sheets.locating import is_named_for
from sheets.options import Options
from sheets.source import Source


class Match(NamedTuple):
    grid: Grid
    source: Source
    """Holds this sheet alone."""
    layouts: list[Layout]
    """Those that fit it best. More than one is an ambiguity."""


def match_sheets(source: Source, layouts: Sequence[Layout], options: Options) -> Iterator[Match]:
    """A sheet's name decides. Failing that its headers do, and the file's name only parts equals."""
    matchers = [HeaderMatcher(layout, options) for layout in layouts]
    grids = read_grids(source, options, lambda row: max(matcher.count(row) for matcher in matchers))
    for grid in (grid for grid in grids if any(cell != "" for row in grid.rows for cell in row)):
        named = [layout for layout in layouts if is_named_for(grid, layout)]
        yield Match(grid, one_sheet(source, grid), named or _by_headers(grid, matchers, source.name))


def _by_headers(grid: Grid, matchers: Sequence[HeaderMatcher], file_name: str) -> list[Layout]:
    as_the_file, fits = replace(grid, name=PurePath(file_name).stem), {}
    for matcher in matchers:
        if header := matcher.find(grid):
            found, lacking = len(header.candidates), len(header.missing(matcher.layout))
            # Most of a table is still that table, whose reading then names what it lacks.
            if found > 2 * lacking:
                fits[matcher.layout] = (found - lacking, -lacking, is_named_for(as_the_file, matcher.layout))
    return [layout for layout, fit in fits.items() if fit == max(fits.values())]
