"""What a device needs of its site's weather, beyond that of each step."""

from collections.abc import Callable, Iterator

from solarchimney.design.design import Device
from solarchimney.errors import InputError
from solarchimney.weather.yearly import Year
from solarchimney_fmu.contract.model import Model
from solarchimney_fmu.models.earth_tube import SITE_KEYS, EarthTube
from solarchimney_fmu.models.trained_network import TrainedNetwork
from solarchimney_fmu.parts.inlet import Inlet
from solarchimney_fmu.parts.sunlit import Sunlit
from solarchimney_fmu.parts.wind import InTheWind
from solarchimney_fmu.physics import soil


def outlet_height(model: Sunlit) -> float:
    """m above the ground, where it takes the wind."""
    if isinstance(model, InTheWind) and not isinstance(model, TrainedNetwork):
        return float(model.with_numbers().outlet_height())
    return float(model.settings.get("stack_height", 0)) + model.outline().rise


def earth_tubes(model: Model) -> Iterator[tuple[str, EarthTube]]:
    """Each with the prefix of its variables."""
    return ((prefix, part) for prefix, part in model.walk() if isinstance(part, EarthTube))


def given_ground_keys(model: Model) -> set[str]:
    return {
        prefix + key
        for prefix, tube in earth_tubes(model)
        for key in SITE_KEYS.keys() - tube.unknown_site_keys()
    }


def ground_keys(model: Model, year: Callable[[], Year]) -> dict[str, float]:
    """Those that the design leaves to the weather. `year` is called only if there are any."""
    found = dict[str, float]()
    for prefix, tube in earth_tubes(model):
        if not (unknown := tube.unknown_site_keys()):
            continue
        try:
            weather = year()
        except InputError as error:
            raise InputError(
                f"{error} So the temperature of the earth tube's soil cannot be found. Use a "
                f"whole year's weather file, or give the tube its {', '.join(unknown)}."
            ) from None
        conductivity = tube.number("soil_conductivity")
        depth = soil.damping_depth(conductivity / tube.number("soil_heat_capacity"))
        surface = soil.surface_wave(*weather, tube.ground, conductivity * (1 + 1j) / depth)
        values = zip(SITE_KEYS, (surface.mean, abs(surface.swing), surface.lowest_day), strict=True)
        found |= {prefix + key: round(value, 2) for key, value in values if key in unknown}
    return found


def on_ground(device: Device, year: Callable[[], Year]) -> Device:
    keys = ground_keys(device.model, year)
    return device.changed(keys) if keys else device


def host_advice(device: Device) -> list[str]:
    """For an FMU that someone else will give its inputs."""
    inlets = (part for _, part in device.model.walk() if isinstance(part, Inlet))
    return [f"{device.name}: {note}" for inlet in inlets for note in inlet.host_advice()]
