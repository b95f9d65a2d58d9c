"""An EPW file's LOCATION line, which has ten fields unless a comma has been added."""

import re

from solarchimney.files.sheet import Row, Sheet
from solarchimney.weather.site import Site

FIELDS = {"latitude": 6, "longitude": 7, "time_zone": 8, "elevation": 9}
_LIMITS = [(getattr(Site, key).minimum, getattr(Site, key).maximum) for key in FIELDS]


def in_ten_fields(sheet: Sheet, location: Row) -> Row:
    """A comma in the place's name is undone, and words after the elevation are dropped.

    A decimal comma looks much the same, so a line that may have one is refused.
    """
    cells = location.cells[: max(i for i, cell in enumerate(location.cells) if cell) + 1]
    if len(cells) <= 10:
        return location
    plain = [sheet.plain(cell) for cell in cells]
    for extra in range(len(cells) - 9):
        if _are_the_figures(plain, 6 + extra):
            name = " ".join(filter(None, cells[1 : 2 + extra]))
            return Row(location.line, [cells[0], name, *cells[2 + extra : 10 + extra]])
    raise sheet.error(
        location,
        f"LOCATION has {len(cells)} fields where 10 are due, and it is not clear which of "
        f'"{",".join(cells[6:16])[:80]}" are the latitude, longitude, time zone and elevation. If '
        "one has a decimal comma, write it with a point, as in 5.5. Remove any other extra comma.",
    )


def _are_the_figures(cells: list[str], start: int) -> bool:
    def is_number(cell: str) -> bool:
        return bool(re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)", cell))

    figures, before, after = cells[start : start + 4], cells[start - 1], cells[start + 4 :]
    if not all(
        is_number(cell) and lowest <= float(cell) <= highest
        for cell, (lowest, highest) in zip(figures, _LIMITS, strict=True)
    ):
        return False
    if after and is_number(after[0]) and not all("." in cell for cell in figures[:3]):
        return False
    # Before them is the station's number, which is no part of a latitude.
    may_be_latitude = is_number(before) and ("." in before or 0 < abs(float(before)) <= 90)
    return start == FIELDS["latitude"] or not may_be_latitude
