"""A time step that is short enough for the coupling, and suits the weather file."""

from solarchimney.energyplus.building.idf import Idf, object_text

# The coupling lags by two time steps, so they must be short.
_MIN_STEPS_AN_HOUR, _RAISED_STEPS_AN_HOUR = 4, 6
_WITHOUT_OBJECT, _IF_BLANK = 4, 6  # EnergyPlus's own
_WHY = "the coupling lags by two time steps"
_MINUTE, _RAIN_DEPTH, _MISSING_RAIN = 4, 33, 999.0


def own_steps_an_hour(idf: Idf) -> int:
    step = idf.first("Timestep")
    return int(step.number(1, _IF_BLANK)) if step else _WITHOUT_OBJECT


def steps_an_hour(idf: Idf, rows_an_hour: int) -> int:
    """Each row of the weather must be a whole number of steps."""
    own = own_steps_an_hour(idf)
    if own >= _MIN_STEPS_AN_HOUR and own % rows_an_hour == 0:
        return own
    return rows_an_hour if rows_an_hour >= _MIN_STEPS_AN_HOUR else _RAISED_STEPS_AN_HOUR


def set_time_step(idf: Idf, rows_an_hour: int) -> list[str]:
    """Returns the objects to add."""
    tradeoffs = idf.first("PerformancePrecisionTradeoffs")
    if tradeoffs and tradeoffs[3].lower().startswith("mode"):
        why = f"it would make the time step an hour, and {_WHY}"
        idf.set_field(tradeoffs, 3, "Normal", "Override Mode", why)
    own, steps = own_steps_an_hour(idf), steps_an_hour(idf, rows_an_hour)
    why = _WHY if own < _MIN_STEPS_AN_HOUR else f"the weather has {rows_an_hour} rows an hour"
    if steps == own:
        return []
    if step := idf.first("Timestep"):
        idf.set_field(step, 1, str(steps), "steps an hour", why)
        return []
    idf.edits.append(f"Timestep, {steps} is added ({why})")
    return [object_text("Timestep", steps)]


def rows_an_hour(epw: bytes) -> int:
    """As its header tells EnergyPlus, which names any fault there itself."""
    lines, header = _split(epw)
    given = [*lines[header - 1].split(","), "", ""][2].strip()
    return int(given) if given.isdecimal() and 0 < int(given) <= 60 else 1


def weather_for(epw: bytes, steps: int) -> bytes:
    """EnergyPlus takes sub-hourly weather only with a row for each step, so rows are repeated."""
    rows = rows_an_hour(epw)
    if rows in (1, steps):
        return epw
    lines, header = _split(epw)
    periods, repeats = lines[header - 1].split(","), steps // rows
    finer = [*lines[: header - 1], ",".join([*periods[:2], str(steps), *periods[3:]])]
    for line in lines[header:]:
        cells = line.split(",")
        if len(cells) > _RAIN_DEPTH:
            cells[_RAIN_DEPTH] = _shared(cells[_RAIN_DEPTH], repeats)
        for _ in range(repeats):
            cells[_MINUTE] = str(((len(finer) - header) % steps + 1) * 60 // steps)
            finer.append(",".join(cells))
    return "".join(f"{line}\n" for line in finer).encode()


def _split(epw: bytes) -> tuple[list[str], int]:
    """Its lines, and how many of them are the header."""
    lines = epw.decode().rstrip("\n").split("\n")
    return lines, 1 + next(i for i, line in enumerate(lines) if line.upper().startswith("DATA PER"))


def _shared(depth: str, parts: int) -> str:
    try:
        return f"{float(depth) / parts:g}" if float(depth) < _MISSING_RAIN else depth
    except ValueError:
        return depth
