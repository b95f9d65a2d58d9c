"""A weather file's site, and its rows in that site's standard time."""

import pandas as pd

from solarchimney.common.timeseries import step_of
from solarchimney.errors import InputError
from solarchimney.weather import sun
from solarchimney.weather.checks import utc
from solarchimney.weather.records import Records
from solarchimney.weather.site import Site
from solarchimney.weather.steps import on_calendar
from solarchimney_fmu.contract.declarations import SettingError


def site_numbers(records: Records, site: Site) -> dict[str, float]:
    """What is known of latitude, longitude, time_zone and elevation."""
    try:
        Site(records.site)
    except SettingError as error:
        raise InputError(f"{records.source}: the {error}. Correct the file's header.") from None
    known = records.site | {
        key: site.number(key) for key in sun.Location._fields if key in site.given
    }
    if "time_zone" in known or records.utc_offsets is None:
        return known
    if records.zone and records.zone.standard is not None:
        return known | {"time_zone": records.zone.standard}
    if standard := float(records.utc_offsets.min()):
        known["time_zone"], why = standard, "that of its times" if records.zone else ""
    elif "longitude" in known:
        known["time_zone"], why = round(known["longitude"] / 15), "going by its longitude"
    else:
        why = "that of its times"
    if why:
        records.warnings.append(
            f"{records.source}: the site's standard time is taken to be "
            f"{utc(known.get('time_zone', 0))}, {why}. If it is another, timetables and schedules "
            "are off: give time_zone under [site]."
        )
    return known


def at_interval_ends(records: Records, site: Site, time_zone: float) -> pd.DataFrame:
    """An instant stands for the interval that has it in the middle."""
    table, stamps = on_calendar(records, time_zone), records.stamps
    if "time_stamps" in site.given and not records.has_fixed_stamps:
        stamps = site.time_stamps
    elif stamps is None:
        is_half_past = (records.clock.seconds % 3600 == 1800).all()
        if records.utc_offsets is not None and (records.utc_offsets % 1).any():
            is_half_past &= table.index[0].minute == 30  # else whole hours, written in India's time
        stamps = "middle" if is_half_past else "end"
    shift = {"end": 0, "middle": 0.5, "start": 1}[stamps]
    return table.set_axis(table.index + step_of(table) * shift)
