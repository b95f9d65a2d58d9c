"""A column's numbers in our units. A code is not data, and a unit is not guessed."""

import numpy as np

from solarchimney.errors import InputError
from solarchimney.tables.quantities import (
    ENERGY_UNITS,
    MEASURED,
    SUNLIGHT,
    Values,
    real_values,
    squeezed,
)
from solarchimney.tables.table import Column, Table

# Campbell's loggers write 6999 or 7999, and HOBO's -888.88.
_CODES = [
    *(sign * code for sign in (1, -1) for code in (999, 999.9, 999.99, 9999, 9999.9, 9999.99)),
    *(sign * code for sign in (1, -1) for code in (6999, 7999, 99999, 999999, 32767)),
    *(-99, -99.9, -99.99, -88.8, -88.88, -888, -888.88, -888.9, -9900, -32768, 65535),
]
_NEVER_WEATHER = (9999, -99, -99.9, -999, -9900, -9999)
_HOTTEST_AIR, _HOTTEST_DEW_POINT = 57.0, 36.0  # degC, just above the world records


def without_codes(values: Values) -> Values:
    """Such a number is a missing-value code only if it lies far from the rest."""
    is_code = np.isin(values, _CODES)
    if is_code.any() and (rest := values[~is_code & ~np.isnan(values)]).size:
        margin = np.maximum(max(np.ptp(rest), 1) / 2, abs(values) / 10)
        is_code &= (values < rest.min() - margin) | (values > rest.max() + margin)
    else:
        is_code &= (values < 0) | (values > 1000)
    return np.where(is_code, np.nan, values)


def is_summed(name: str, column: Column) -> bool:
    return name in SUNLIGHT and squeezed(column.unit) in ENERGY_UNITS


def joules(table: Table, name: str, column: Column) -> Values:
    """Per m2, of sunlight that `is_summed` over each row's interval."""
    return _read(table, name, column) * ENERGY_UNITS[squeezed(column.unit)]


def in_our_units(table: Table, name: str, column: Column) -> Values:
    """With NaN where a value is missing. Doubts are added to the table's warnings."""
    quantity, unit, read = MEASURED[name], squeezed(column.unit), _read(table, name, column)
    if unit and unit not in quantity.units:
        garbled = "" if unit.isascii() else " If the unit is garbled, save the file as UTF-8."
        raise table.error(
            f'the unit in "{column.label}" is not known: {quantity.label} cannot be read in '
            f'"{column.unit[:30]}". Say what the column holds, as in '
            f"{column.option(f'{name} ({quantity.unit})')}, or leave it out with "
            f"{column.option('ignore')}.{garbled}"
        )
    offset, factor = quantity.units.get(unit, (0, 1))
    given = read[~np.isnan(read)]
    if name == "ambient_pressure" and not unit and len(given):
        factor = 10 ** round(5 - np.log10(min(max(np.median(given), 1), 1e9)))  # Pa, hPa or kPa
    converted = (read + offset) * factor
    values = real_values(name, converted)
    impossible = read[np.isnan(values) & ~np.isnan(read)]
    if len(np.unique(impossible)) > max(3, len(given) / 200):
        raise _wrong_unit(table, name, column, f"has values such as {impossible[0]:g}")
    if len(given) and (sign := _sign_of_another_unit(name, converted[~np.isnan(read)])):
        if not unit:
            raise _wrong_unit(table, name, column, sign)
        table.warnings.append(f'{table.source}: "{column.label}" {sign}. Check its unit.')
    elif not unit and (real := values[~np.isnan(values)]).size:
        table.warnings += [
            f'{table.source}: "{column.label}" has no unit, and is taken to be in {taken}. Its '
            f"values would also fit {other}. Give the unit, as in {column.option(f'({taken})')}."
            for taken, other in _units_in_doubt(name, float(np.median(real)), factor)
        ]
    return values


def _read(table: Table, name: str, column: Column) -> Values:
    codes = (*_NEVER_WEATHER, 99, 99.9) if name == "wind_speed" else _NEVER_WEATHER
    parts = [table.numbers(part, MEASURED[name].label) for part in (column, *column.added)]
    if name != "mass_flow":
        parts = [np.where(np.isin(part, codes), np.nan, part) for part in parts]
    return np.asarray(sum(map(without_codes, parts)))


def _sign_of_another_unit(name: str, values: Values) -> str | None:
    """Values that are each possible, or that pass for codes, but that no real series has."""
    if name == "damper":
        in_percent = values[(values > 1.05) & (values <= 100)]
        return f"reaches {in_percent.max():g}" if in_percent.size else None
    values = values[~np.isnan(real_values(name, values))]
    if name in ("ambient_temperature", "room_temperature", "dew_point"):
        hottest = _HOTTEST_DEW_POINT if name == "dew_point" else _HOTTEST_AIR
        if (values > hottest).sum() > max(2, len(values) / 200):
            return f"is often above {hottest:g} degC"
    varies = len(np.unique(values[values % 1 > 0])) > 2
    if name in ("ghi", "dhi", "irradiance") and varies and 0.05 < values.max() < 5:
        return f"peaks at only {values.max():.2g} W/m2"
    if name == "relative_humidity" and varies and values.max() < 1.1:
        return f"peaks at only {values.max():.2g} %"
    return None


def _units_in_doubt(name: str, median: float, factor: float) -> list[tuple[str, str]]:
    """The unit that is taken, and another, if the values are rare in the first."""
    if name in ("ambient_temperature", "room_temperature") and median > 38:
        return [("degC", "degF")]
    if name == "wind_speed" and median > 9:
        return [("m/s", "km/h or mph")]
    if name == "ambient_pressure" and factor == 100 and 70_000 < median < 79_000:
        return [("hPa", "mmHg")]
    return []


def _wrong_unit(table: Table, name: str, column: Column, sign: str) -> InputError:
    quantity = MEASURED[name]
    return InputError(
        f'{table.source}: "{column.label}" {sign}, so {quantity.label} does not seem to be in '
        f'{column.unit or quantity.unit}. Put its unit in the header, as in "{name} '
        f'({quantity.other_unit})". Give its unit with {column.option(f"({quantity.other_unit})")} '
        "to leave the file as it is."
    )
