"""A time step that is short enough for the coupling, and suits the weather file."""

from solarchimney.energyplus.building.idf import Idf

# The coupling lags by two time steps, so they must be short.
_MIN_STEPS_AN_HOUR, _RAISED_STEPS_AN_HOUR = 4, 6
_WITHOUT_OBJECT, _IF_BLANK = 4, 6  # EnergyPlus's own
_STEPS = "number_of_timesteps_per_hour"
_WHY = "the coupling lags by two time steps"


def own_steps_an_hour(idf: Idf) -> int:
    step = idf.first("Timestep")
    return int(step.number(_STEPS, _IF_BLANK)) if step else _WITHOUT_OBJECT


def steps_an_hour(idf: Idf, rows_an_hour: int) -> int:
    """Each row of the weather must be a whole number of steps."""
    own = own_steps_an_hour(idf)
    if own >= _MIN_STEPS_AN_HOUR and own % rows_an_hour == 0:
        return own
    return rows_an_hour if rows_an_hour >= _MIN_STEPS_AN_HOUR else _RAISED_STEPS_AN_HOUR


def set_time_step(idf: Idf, rows_an_hour: int) -> list[str]:
    """Returns the objects to add."""
    tradeoffs = idf.first("PerformancePrecisionTradeoffs")
    if tradeoffs and tradeoffs.get("override_mode").lower().startswith("mode"):
        why = f"it would make the time step an hour, and {_WHY}"
        idf.set_field(tradeoffs, "override_mode", "Normal", "Override Mode", why)
    own, steps = own_steps_an_hour(idf), steps_an_hour(idf, rows_an_hour)
    why = _WHY if own < _MIN_STEPS_AN_HOUR else f"the weather has {rows_an_hour} rows an hour"
    if steps == own:
        return []
    if step := idf.first("Timestep"):
        idf.set_field(step, _STEPS, str(steps), "steps an hour", why)
        return []
    idf.edits.append(f"Timestep, {steps} is added ({why})")
    return [idf.new("Timestep", **{_STEPS: steps})]
