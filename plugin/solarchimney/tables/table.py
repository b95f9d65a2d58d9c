"""A table whose header has been understood."""

import re
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import pandas as pd

from solarchimney.errors import InputError
from solarchimney.files.sheet import Row, Sheet
from solarchimney.tables.quantities import Values, squeezed
from solarchimney.tables.time_zones import TimeZone


@dataclass
class Column:
    position: int
    title: str  # as in the file
    name: str  # without a unit in brackets
    unit: str  # as it is written
    #: A quantity or a part of the time. The user may also give any other name.
    meaning: str | None = None
    #: Whether the user has given its meaning, or said to leave it out.
    is_declared: bool = False
    #: Whether its name is one that gives way to another of the same meaning.
    is_loose: bool = False
    #: Other columns, whose values are added to give the quantity.
    added: list["Column"] = field(default_factory=list)
    #: What is assumed of it, to be said if it is used as weather.
    assumption: str = ""

    @property
    def label(self) -> str:
        return self.title[:80] or f"column {self.position + 1}"

    @property
    def is_any_temperature(self) -> bool:
        """Whether its title leaves open what it is the temperature of."""
        bare = re.fullmatch(r"temp(erature)?(deg)?[cfk]?", squeezed(self.name))
        return bool(bare) and not self.is_declared

    def option(self, meaning: str) -> str:
        """How the user would say what this column means."""
        fits = re.fullmatch(r'[^"$`\\!]{1,40}', self.title)
        return f'--columns "{self.title if fits else self.position + 1}={meaning}"'


class Plane(NamedTuple):
    tilt: float
    azimuth: float  # clockwise from north


@dataclass
class Table:
    sheet: Sheet
    above: list[Row]  # the header
    header: Row
    below: list[Row]  # the header: units, and how a logger processed each column
    rows: list[Row]
    columns: list[Column]
    #: Rows of totals and notes after the data.
    footer: list[Row]
    warnings: list[str]

    place: str = ""
    #: What the file says of latitude, longitude, time_zone and elevation.
    site: dict[str, float] = field(default_factory=dict)
    #: That of the times, if the file says so above its header.
    zone: TimeZone | None = None
    #: Where the times lie in their rows' intervals, if the file's source settles that.
    stamps: Literal["start", "middle", "end"] | None = None
    #: Seconds from each time to the instant of its sunlight.
    delay: int = 0
    #: Whether the format is a standard, with the same columns and times in every file.
    is_standard: bool = False
    #: Whether the wind is that at 10 m in the open, whatever the sunlight is on.
    has_station_wind: bool = False
    #: The plane of its irradiance, if the file says.
    plane: Plane | None = None
    #: Why its sunlight is of no use, if that is so.
    unusable_sunlight: str = ""
    #: The rows as pvlib has read them, where it has a reader and the file is as downloaded.
    by_pvlib: pd.DataFrame | None = None

    @property
    def source(self) -> str:
        return self.sheet.name

    def error(self, problem: str) -> InputError:
        return self.sheet.error(self.header, problem)

    def meaning(self, name: str) -> Column | None:
        """The one column that holds this."""
        found = [column for column in self.columns if column.meaning == name]
        ranks = [(not column.is_declared, column.is_loose) for column in found]
        best = [column for column, rank in zip(found, ranks, strict=True) if rank == min(ranks)]
        if len(best) == 1 and best[0].is_any_temperature:
            best += [column for column in found if not squeezed(column.name).startswith("temp")]
        if len(best) > 1:
            first, second = best[:2]
            raise self.error(
                f'"{first.label}" and "{second.label}" both mean {name}. Say which is to be '
                f'used, as in --columns "{first.position + 1}={name}" for the first.'
            )
        return best[0] if best else None

    def numbers(self, column: Column, what: str) -> Values:
        if self.by_pvlib is not None and column.title in self.by_pvlib:
            return self.by_pvlib[column.title].to_numpy(float, copy=True)
        return self.sheet.numbers(self.rows, column.position, what)

    def unused(self, used: list[Column]) -> list[str]:
        """The labels of all other columns that have a title or, beyond a row number, any cell.

        Those that the user has said to ignore are not among them.
        """
        taken = {part.position for column in used for part in (column, *column.added)}
        taken |= {c.position for c in self.columns if c.is_declared and not c.meaning}
        return [
            column.label
            for column in self.columns
            if column.position not in taken
            and (
                column.title
                or (column.position and any(row.cell(column.position) for row in self.rows))
            )
        ]
