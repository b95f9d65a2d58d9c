"""Objects of EnergyPlus's Energy Management System, and expressions in its language."""

from dataclasses import dataclass

from solarchimney.energyplus.building.idf import PREFIX, Idf, number_text

ACTUATOR = ("Schedule:Constant", "Schedule Value")
EMS = "EnergyManagementSystem"
ANY_NUMBER = f"{PREFIX}any_number"


@dataclass(frozen=True)
class Erl:
    """An expression in EnergyPlus's own language."""

    text: str

    def __add__(self, other: "Erl | float") -> "Erl":
        return Erl(f"({self.text} + {erl(other)})")

    def __mul__(self, other: "Erl | float") -> "Erl":
        return Erl(f"({self.text} * {erl(other)})")

    def __truediv__(self, other: "Erl | float") -> "Erl":
        return Erl(f"({self.text} / {erl(other)})")

    def __sub__(self, other: "Erl | float") -> "Erl":
        return Erl(f"({self.text} - {erl(other)})")

    def __pow__(self, other: "Erl | float") -> "Erl":
        return Erl(f"({self.text} ^ {erl(other)})")


def erl(value: Erl | float) -> str:
    return value.text if isinstance(value, Erl) else number_text(value)


def reported(idf: Idf, key: str, variable: str) -> str:
    return idf.new(
        "Output:Variable", key_value=key, variable_name=variable, reporting_frequency="Timestep"
    )


def schedule(idf: Idf, name: str, value: float = 0) -> str:
    return idf.new(
        "Schedule:Constant", name=name, schedule_type_limits_name=ANY_NUMBER, hourly_value=value
    )


def sensor(idf: Idf, name: str, key: str, variable: str) -> str:
    return idf.new(
        f"{EMS}:Sensor",
        name=name,
        output_variable_or_output_meter_index_key_name=key,
        output_variable_or_output_meter_name=variable,
    )


def actuator(idf: Idf, name: str, *what: str) -> str:
    return idf.new(f"{EMS}:Actuator", name=name, **actuated(*what))


def actuated(component: str, kind: str, control: str) -> dict[str, str]:
    return {
        "actuated_component_unique_name": component,
        "actuated_component_type": kind,
        "actuated_component_control_type": control,
    }


def program(idf: Idf, name: str, calling_point: str, lines: list[str]) -> list[str]:
    manager = {"name": f"{name}_manager", "energyplus_model_calling_point": calling_point}
    return [
        idf.new(f"{EMS}:Program", *lines, name=name),
        idf.new(f"{EMS}:ProgramCallingManager", name, **manager),
    ]
