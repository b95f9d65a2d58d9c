"""A device as a Modelica component: its parameters, connectors and heat ports, in SI units."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import casadi

from solarchimney.design.design import Design, Device
from solarchimney.design.site_inputs import outlet_height
from solarchimney.modelica.equations import block_of
from solarchimney.modelica.expressions import Expressions
from solarchimney.modelica.functions import Functions
from solarchimney.modelica.input_sources import InputSources, Signal
from solarchimney.modelica.si_units import SiUnit, si_unit
from solarchimney.modelica.slips import Slip, is_changed, slips
from solarchimney.modelica.syntax import Names, number, quoted_if_keyword
from solarchimney.modelica.terms import Terms
from solarchimney.weather.wind import TERRAINS, wind_ratio
from solarchimney_fmu.contract.declarations import Structural
from solarchimney_fmu.contract.model import Component
from solarchimney_fmu.contract.system import Role, Variable
from solarchimney_fmu.export.fmu import native_token
from solarchimney_fmu.models.trained_network import TrainedNetwork
from solarchimney_fmu.parts.branch import Branch
from solarchimney_fmu.parts.chimney import Chimney
from solarchimney_fmu.parts.inlet import Inlet
from solarchimney_fmu.parts.sunlit import Sunlit
from solarchimney_fmu.parts.wind import InTheWind

#: The classes of the package that a component looks up.
CLASSES = (
    *("SolarChimney", "Equations", "Examples", "Interfaces", "Physics", "Weather", "InTheWeather"),
    *("RealInput", "RealOutput", "HeatPort", "WeatherBus", "Supply"),
)
#: What the templates declare in a component. A neural network's column could have such a name.
_OF_TEMPLATES = """use_weather_bus weather_bus TDryBul TDewPoi TBlaSky pAtm winSpe winDir HDirNor
HDifHor HGloHor lat alt solDec solHouAng cloTim humidity_outdoors albedo wind_height wind_ratio
sun sun_back core fmu heat_port use_heat_port radiant_port use_radiant_port radiant_share
by_opening by_chimney by_radiation other_chimneys other_chimney_flows"""
#: Of the parameters that a module declares, where its name would not do.
_GROUPS = {
    "chimney": "Opening, duct and dampers",
    "flue": "Channel and absorber",
    "glazing": "Glazing and coatings",
    "single_channel": "Absorber and insulation",
    "sunlit": "Outside convection",
    "wind": "Heights and wind",
    "control": "Response",
    "controls": "Law",
}
_MAIN_GROUP = "Main dimensions"


class Quantity(NamedTuple):
    """A variable of the FMU, in the component."""

    name: str
    variable: Variable
    unit: SiUnit
    tab: str
    group: str

    @property
    def imported(self) -> str:
        """Its name in the class that OpenModelica makes of the FMU."""
        return quoted_if_keyword(self.variable.name.replace(".", "_"))

    @property
    def description(self) -> str:
        text = self.variable.description.removeprefix("Optional: ")
        text = re.sub("; [^;]*found from the weather", "", text)
        has_figures = self.unit.is_converted and re.search(r"(?<![\w.])-?\d", text)
        return (
            text[0].upper() + text[1:] + f" (figures in {self.variable.unit})" * bool(has_figures)
        )


class Supplied(NamedTuple):
    """An input. Its connector comes first, then the weather bus, then its parameter."""

    quantity: Quantity
    value: float
    signal: Signal | None
    #: Its value in an example, if its connector is on from the start.
    awaited: float | None
    least: float | None


class ServedRoom(NamedTuple):
    """A room that a chimney ventilates."""

    prefix: str
    has_inlet: bool


class DeviceComponent:
    def __init__(self, device: Device, name: str, design: Design, functions: Functions) -> None:
        self.name, self.device, self.model = name, device, device.model
        self.site, self.terrain = design.site, TERRAINS[design.site.terrain]
        #: The wind at the top of the terrain's boundary layer, over that in the weather.
        self.wind_aloft = wind_ratio(self.terrain.boundary_layer, self.terrain)
        self.block = block_of(self.model, name, functions, [*CLASSES, *_OF_TEMPLATES.split()])
        self._parts = dict(self.model.walk())
        self.is_chimney = isinstance(self.model, Chimney)
        self.is_inlet = isinstance(self.model, Inlet)
        self.is_network = isinstance(self.model, TrainedNetwork)
        self.shares_opening = self.is_chimney and not (self.is_network or device.branches)
        self.rooms = [
            ServedRoom(prefix.replace(".", "_"), "inlet" in part.parts)
            for prefix, part in self._parts.items()
            if isinstance(part, Chimney | Branch)
        ]
        system, sources = self.block.system, InputSources(device, design.room, self.block.names)
        self.planes = sources.planes
        self.wind_height = self._wind_height()
        self.parameters = self._in_dialog_order(self._used_parameters())
        self.outputs = [self._quantity(item) for item in system.having(Role.OUTPUT)]
        at_ports = [f"{room.prefix}room_temperature" for room in self.rooms]
        self.all_inputs = [self._quantity(item) for item in system.having(Role.INPUT)]
        self.room_temperatures = [item for item in self.all_inputs if item.name in at_ports]
        self.inputs = [
            Supplied(
                item,
                sources.values.get(item.variable.name, item.variable.start),
                sources.signals.get(item.variable.name),
                sources.awaited.get(item.variable.name),
                sources.least.get(item.variable.name),
            )
            for item in self.all_inputs
            if item.name not in at_ports
        ]
        self.token = native_token(system)

    def slips(self) -> Iterator[Slip]:
        parameters = {item.variable.name: item.variable for item in self.parameters}
        yield from slips(self._parts, parameters, self.block.names)
        for item in (item for item in self.inputs if item.signal):
            name, unit = item.quantity.name, item.quantity.variable.unit
            yield Slip(
                f"use_weather_bus and not use_{name}_in and {is_changed(name, unit, item.value)}",
                f"{name} comes from the weather bus, so its parameter would do nothing. Set "
                f"use_{name}_in, and connect {name}_in.",
                is_fatal=True,
            )

    def fixed_keys(self) -> Iterator[tuple[str, str]]:
        """Those that shaped its equations."""
        for prefix, part in self._parts.items():
            if not isinstance(part, Branch):
                yield f"{prefix}type", part.kind
            for item in part.declared(Structural):
                if isinstance(value := part.settings[item.name], str | int):
                    yield prefix + item.name, str(value).lower()

    def _used_parameters(self) -> list[Variable]:
        """One that changes nothing, such as that of a flap which is not there, would mislead."""
        texts = [self.wind_height or "", *(text for plane in self.planes for text in plane[1:])]
        words = set(re.findall(r"\w+", " ".join(texts)))
        return [
            item
            for item in self.block.system.having(Role.PARAMETER)
            if item in self.block.parameters or self.block.names[item.name] in words
        ]

    def _in_dialog_order(self, parameters: list[Variable]) -> list[Quantity]:
        order = [
            prefix + key
            for prefix, part in self._parts.items()
            for key in (*getattr(part, "template_keys", ()), *part.keys())
        ]
        return [self._quantity(v) for v in sorted(parameters, key=lambda v: order.index(v.name))]

    def _quantity(self, variable: Variable) -> Quantity:
        key = variable.name.rpartition(".")[2]
        prefix = variable.name.removesuffix(key)
        name, group = self.block.names[variable.name], _group(self._parts[prefix], key)
        return Quantity(name, variable, si_unit(variable.unit), _tab(prefix), group)

    def _wind_height(self) -> str | None:
        """As an expression, so that it follows a change of the chimney's size."""
        if not isinstance(self.model, Sunlit):
            return None
        if not isinstance(self.model, InTheWind) or self.is_network:
            return number(outlet_height(self.model))
        terms, system = Terms(), self.block.system
        pairs = zip(casadi.vertsplit(system.p), system.having(Role.PARAMETER), strict=True)
        symbols = {}
        for symbol, item in pairs:
            unit, name = si_unit(item.unit), self.block.names[item.name]
            symbols[terms.of(symbol)] = f"({unit.to_design(name)})" if unit.is_converted else name
        height = terms.of(self.model.outlet_height())
        return Expressions([height], symbols, {}, Names(), str)[height].text


def _tab(prefix: str) -> str:
    return re.sub("[._]", " ", prefix).strip().capitalize() or "General"


def _group(part: Component, key: str) -> str:
    if key in getattr(part, "template_keys", ()):
        return _MAIN_GROUP
    owner = next((sort for sort in type(part).__mro__ if key in vars(sort)), type(part))
    module = owner.__module__.rpartition(".")[2]
    return _GROUPS.get(module, module.replace("_", " ").capitalize())
