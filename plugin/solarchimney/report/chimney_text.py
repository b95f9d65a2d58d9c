"""What a chimney and its inlet did, in sentences."""

from collections.abc import Iterator

from solarchimney.report.display_units import Units
from solarchimney.results.summary import Summary


def of_inlet(chimney: Summary, units: Units) -> Iterator[str]:
    if "inlet_heat_kwh" in chimney:
        cools, warms = (
            units.text(chimney[f"inlet_{way}_kwh"], "kWh", ",.1f") for way in ("cooling", "warming")
        )
        yield f"Its inlet cools the air by {cools} in all, and warms it by {warms}."
    if "inlet_water_m3" in chimney:
        water = units.text(chimney["inlet_water_m3"], "m3", ".2f")
        yield f"Its pad uses {water} of water, with the bleed-off."
    if soil := chimney.get("inlet_soil_temperature"):
        lowest, highest = (units.text(soil[end], "degC", ".1f") for end in ("lowest", "highest"))
        yield f"Undisturbed soil at its earth tube is between {lowest} and {highest}."


def of_place(name: str, chimney: Summary) -> Iterator[str]:
    if "position" in chimney:
        yield f'The chimney "{name}" stands {chimney["position"].replace(" m2 of", " m² of")}.'
