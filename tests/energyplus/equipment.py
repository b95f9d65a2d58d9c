"""A room for each kind of equipment that the reference buildings lack."""

from energyplus.small_models import Room, unit

#: In m3/s at standard density, for all copies of a room together.
OUTDOOR_FLOW = 0.1
_RADIANT, _BASEBOARD = "ZoneHVAC:LowTemperatureRadiant", "ZoneHVAC:Baseboard"
_OUTDOORS = "OutdoorAir:NodeList, @ outdoors;"
_TO_SURFACES = "0, @ roof, 0.4, @ floor, 0.6"


def fan(inlet, outlet, flow=OUTDOOR_FLOW, name="@"):
    return f"Fan:SystemModel, {name}, 1, @ {inlet}, @ {outlet}, {flow}, Discrete, 0, 50;"


def coil(inlet, outlet):
    return f"Coil:Heating:Electric, @, 1, 1, 20000, @ {inlet}, @ {outlet};"


def exhaust_fan(flow):
    return f"Fan:ZoneExhaust, @, 1, 0.6, 50, {flow}, @ exhaust, @ discharge, , , Decoupled;"


def _ventilated_slab(configuration, inlet):
    fields = f"""1, @, @ floor, 0.3, FixedAmount, {OUTDOOR_FLOW}, 1, {OUTDOOR_FLOW}, 1,
        {configuration}, 0.05, 6, 30, MeanAirTemperature, 40, 35, 22, 20, 15, 10, 26, 23,
        @ {"exhaust" if inlet else "slab out"}, @ slab in, {inlet}, @ outdoors, @ relief, @ mixed,
        @ blown, @, Heating, Coil:Heating:Electric, @"""
    parts = fan("mixed", "blown", 0.3) + coil("blown", "slab in") + _OUTDOORS
    return unit("ZoneHVAC:VentilatedSlab", fields, parts, "Active")


def _air_loop(supply, inlet, terminal, returns=True):
    """`supply` are the components of its branch, which ends at "@ supplied"."""
    return f"""
        AirLoopHVAC, @, , , {OUTDOOR_FLOW}, @ branches, , @ {inlet}, {"@ drawn" * returns},
          @ duct, @ supplied;
        BranchList, @ branches, @ main; Branch, @ main, , {supply};
        AirLoopHVAC:SupplyPath, @, @ duct, AirLoopHVAC:ZoneSplitter, @;
        AirLoopHVAC:ZoneSplitter, @, @ duct, @ primary; {terminal}
        {"AirLoopHVAC:ReturnPath, @, @ drawn, AirLoopHVAC:ZoneMixer, @;" * returns}
        {"AirLoopHVAC:ZoneMixer, @, @ drawn, @ return;" * returns}"""


def unitary_with_mixer(cooling_flow):
    unitary = f"""AirLoopHVAC:UnitarySystem, @, Load, @, None, 1, @ mixed, @ inlet,
        Fan:SystemModel, @, BlowThrough, 1, Coil:Heating:Electric, @, , , , , , , , ,
        SupplyAirFlowRate, {cooling_flow}, , , , SupplyAirFlowRate, 0.3, , , ,
        SupplyAirFlowRate, 0.3;
        {fan("mixed", "blown", 0.3)} {coil("blown", "inlet")}"""
    objects = _air_loop(_FRESH_AIR_BRANCH, "stale", _MIXER + _FRESH_AIR_SYSTEM + unitary)
    return Room(objects, ("ZoneHVAC:AirDistributionUnit", "AirLoopHVAC:UnitarySystem"))


_FRESH_AIR_SYSTEM = f"""{_OUTDOORS} {fan("fresh", "supplied", name="@ supply")}
    AirLoopHVAC:OutdoorAirSystem, @, @ controllers, @ intake;
    AirLoopHVAC:ControllerList, @ controllers, Controller:OutdoorAir, @;
    AirLoopHVAC:OutdoorAirSystem:EquipmentList, @ intake, OutdoorAir:Mixer, @;
    OutdoorAir:Mixer, @, @ fresh, @ outdoors, @ relief, @ stale;
    Controller:OutdoorAir, @, @ relief, @ stale, @ fresh, @ outdoors, {OUTDOOR_FLOW},
      {OUTDOOR_FLOW}, NoEconomizer, , , , , , , , FixedMinimum;"""
_MIXER = """ZoneHVAC:AirDistributionUnit, @, @ mixed, AirTerminal:SingleDuct:Mixer, @;
    AirTerminal:SingleDuct:Mixer, @, AirLoopHVAC:UnitarySystem, @, @ mixed, @ primary, @ exhaust,
      InletSide;"""
_DIFFUSER = f"""ZoneHVAC:AirDistributionUnit, @, @ inlet,
      AirTerminal:SingleDuct:ConstantVolume:NoReheat, @;
    AirTerminal:SingleDuct:ConstantVolume:NoReheat, @, 1, @ primary, @ inlet, {OUTDOOR_FLOW};"""
_FRESH_AIR_BRANCH = """AirLoopHVAC:OutdoorAirSystem, @, @ stale, @ fresh,
    Fan:SystemModel, @ supply, @ fresh, @ supplied"""
_FLAT_CURVES = """Curve:Quadratic, @ by flow, 1, 0, 0, 0, 2;
    Curve:Biquadratic, @ by temperature, 1, 0, 0, 0, 0, 0, -50, 100, -50, 100;"""
_CURVE_NAMES = "@ by temperature, @ by flow, @ by temperature, @ by flow, @ by flow"
_PACKAGED = f"""OutdoorAir:Mixer, @, @ mixed, @ outdoors, @ relief, @ exhaust; {_OUTDOORS}
    {fan("mixed", "blown", 0.3)} {_FLAT_CURVES}"""


def _direct_expansion(outlet, name="@"):
    return f"""Coil:Cooling:DX:SingleSpeed, {name}, 1, 6000, 0.75, 3, 0.3, , , @ blown, @ {outlet},
        {_CURVE_NAMES};"""


#: None of these supplies air.
EMITTERS = {
    "electric floor": unit(
        f"{_RADIANT}:Electric",
        "1, @, @ floor, HeatingDesignCapacity, 3000, , , MeanAirTemperature, HalfFlowPower, 2, 21",
        floor="Active",
    ),
    "variable flow floor": unit(
        f"{_RADIANT}:VariableFlow",
        """@ design, 1, @, @ floor, 200, 3000, 0.0001, @ hot in, @ hot out, 3000, 0.0003, @ cold in,
        @ cold out""",
        f"{_RADIANT}:VariableFlow:Design, @ design, , , , , , , , , , 2, 21, , , , 2, 24, Off;",
        "Active",
    ),
    "radiant heater": unit(
        "ZoneHVAC:HighTemperatureRadiant",
        f"""1, @, HeatingDesignCapacity, 3000, , , Electricity, 1, 0.7, 0, 0, MeanAirTemperature,
        4, 21, {_TO_SURFACES}""",
    ),
    "gas radiant heater": unit(
        "ZoneHVAC:HighTemperatureRadiant",
        f"""1, @, HeatingDesignCapacity, 3000, , , NaturalGas, 0.8, 0.6, 0.1, 0.2,
        MeanAirTemperature, 4, 21, {_TO_SURFACES}""",
    ),
    "electric radiator": unit(
        f"{_BASEBOARD}:RadiantConvective:Electric",
        f"1, HeatingDesignCapacity, 6000, , , 1, 0.4, {_TO_SURFACES}",
    ),
    "water radiator": unit(
        f"{_BASEBOARD}:RadiantConvective:Water",
        "@ design, 1, @ hot in, @ hot out, 55, 0.1, 6000, 0.0002, @ roof, 0.4, @ floor, 0.6",
        f"{_BASEBOARD}:RadiantConvective:Water:Design, @ design, , , , 0.001, 0.4, 0;",
    ),
    "steam radiator": unit(
        f"{_BASEBOARD}:RadiantConvective:Steam",
        "@ design, 1, @ steam in, @ steam out, 6000, 5, 0.005, @ roof, 0.4, @ floor, 0.6",
        f"{_BASEBOARD}:RadiantConvective:Steam:Design, @ design, , , , 0.001, 0.4, 0;",
    ),
    "electric convector": unit(
        f"{_BASEBOARD}:Convective:Electric", "1, HeatingDesignCapacity, 6000, , , 1"
    ),
    "water convector": unit(
        f"{_BASEBOARD}:Convective:Water", "1, @ hot in, @ hot out, , 6000, , , 300, 0.0002"
    ),
    "cooling panel": unit(
        "ZoneHVAC:CoolingPanel:RadiantConvective:Water",
        f"""1, @ cold in, @ cold out, 12, 24, 0.1, CoolingDesignCapacity, 1000, , , 0.0001,
        MeanAirTemperature, 2, 23, Off, 1, 0.5, {_TO_SURFACES}""",
    ),
    "outdoor baseboard": Room(
        "ZoneBaseboard:OutdoorTemperatureControlled, @, @, 1, 1500, 0, 100, 18, 0.3;"
    ),
    "closed slab": _ventilated_slab("SlabOnly", ""),
}

AIR_SYSTEMS = {
    "unit heater": unit(
        "ZoneHVAC:UnitHeater",
        "1, @ exhaust, @ inlet, Fan:SystemModel, @, 0.3, Coil:Heating:Electric, @, , No",
        fan("exhaust", "blown", 0.3) + coil("blown", "inlet"),
    ),
    "dehumidifier": Room(
        f"""ZoneHVAC:Dehumidifier:DX, @, 1, @ damp, @ dried, 20, 2, 0.1, @ by temperature,
          @ by temperature, @ by flow; {_FLAT_CURVES} ZoneControl:Humidistat, @, @, 1, 10;
        NodeList, @ exhaust, @ damp; NodeList, @ inlet, @ dried, @ conditioned;
        ZoneHVAC:IdealLoadsAirSystem, @, 1, @ conditioned;""",
        ("ZoneHVAC:Dehumidifier:DX", "ZoneHVAC:IdealLoadsAirSystem"),
    ),
    "lights at night": Room(
        _air_loop(_FRESH_AIR_BRANCH, "stale", _FRESH_AIR_SYSTEM + _DIFFUSER).replace(
            "@, 1, @ primary", "@, Afternoon, @ primary"
        )
        + "Lights, @, @, 1, LightingLevel, 400, , , 0.5, 0.2, 0.2;",
        ("ZoneHVAC:AirDistributionUnit",),
    ),
    "cooled beam": Room(
        f"""AirTerminal:SingleDuct:ConstantVolume:CooledBeam, @, 1, Active, @ primary, @ inlet,
          @ cold in, @ cold out, {OUTDOOR_FLOW}, 0.0003, 4, 2, 12, 15, , , , , , , , 2;
        ZoneHVAC:AirDistributionUnit, @, @ inlet,
          AirTerminal:SingleDuct:ConstantVolume:CooledBeam, @;"""
        + _air_loop(_FRESH_AIR_BRANCH, "stale", _FRESH_AIR_SYSTEM),
        ("ZoneHVAC:AirDistributionUnit",),
    ),
    "window unit": unit(
        "ZoneHVAC:WindowAirConditioner",
        """1, 0.3, 0.02, @ exhaust, @ inlet, OutdoorAir:Mixer, @, Fan:SystemModel, @,
        Coil:Cooling:DX:SingleSpeed, @, 1, BlowThrough""",
        _PACKAGED + _direct_expansion("inlet"),
    ),
    "heat pump": unit(
        "ZoneHVAC:PackagedTerminalHeatPump",
        """1, @ exhaust, @ inlet, OutdoorAir:Mixer, @, 0.3, 0.3, 0.3, No, 0.02, 0.02, 0.02,
        Fan:SystemModel, @, Coil:Heating:DX:SingleSpeed, @ heating, 0.001,
        Coil:Cooling:DX:SingleSpeed, @ cooling, 0.001, Coil:Heating:Electric, @, 50, 21,
        BlowThrough, 1""",
        f"""{_PACKAGED} {_direct_expansion("cooled", "@ cooling")} {coil("warmed", "inlet")}
        Coil:Heating:DX:SingleSpeed, @ heating, 1, 6000, 3, 0.3, , , @ cooled, @ warmed,
          {_CURVE_NAMES}, , , , , , , , Resistive, Timed, 0.05, 100;""",
    ),
    "open slab": _ventilated_slab("SlabAndZone", "@ inlet"),
    "unit ventilator": unit(
        "ZoneHVAC:UnitVentilator",
        f"""1, 0.3, FixedAmount, {OUTDOOR_FLOW}, 1, {OUTDOOR_FLOW}, 1, @ exhaust, @ inlet,
        @ outdoors, @ relief, @ mixed, Fan:SystemModel, @, Heating, 1, Coil:Heating:Electric, @""",
        fan("mixed", "blown", 0.3) + coil("blown", "inlet") + _OUTDOORS,
    ),
    "outdoor air unit": unit(
        "ZoneHVAC:OutdoorAirUnit",
        f"""1, @, {OUTDOOR_FLOW}, 1, @, BlowThrough, , , , TemperatureControl, 30, 20, @ outdoors,
        @ inlet, , @ blown, @ coils""",
        "ZoneHVAC:OutdoorAirUnit:EquipmentList, @ coils, Coil:Heating:Electric, @;"
        + (fan("outdoors", "blown") + coil("blown", "inlet") + _OUTDOORS),
    ),
    "recovery ventilator": unit(
        "ZoneHVAC:EnergyRecoveryVentilator",
        f"1, @, {OUTDOOR_FLOW}, {OUTDOOR_FLOW}, @ supply, @ extract",
        f"""HeatExchanger:AirToAir:SensibleAndLatent, @, 1, {OUTDOOR_FLOW}, 0.7, 0, 0.7, 0,
          @ outdoors, @ warmed, @ exhaust, @ cooled; {_OUTDOORS}
        {fan("warmed", "inlet", name="@ supply")} {fan("cooled", "relief", name="@ extract")}""",
    ),
    "ideal loads": unit(
        "ZoneHVAC:IdealLoadsAirSystem",
        f"1, @ inlet{', ' * 18}@",
        "DesignSpecification:OutdoorAir, @, Flow/Zone, , , 0.05;",
    ),
    "unitary with mixer": unitary_with_mixer(0.3),
    "supply only loop": Room(
        _air_loop(
            "Fan:SystemModel, @, @ outdoors, @ supplied",
            "outdoors",
            _DIFFUSER + fan("outdoors", "supplied") + _OUTDOORS,
            returns=False,
        ),
        ("ZoneHVAC:AirDistributionUnit",),
    ),
}

# EnergyPlus cannot run a constant-flow radiant system beside a variable-flow one.
OTHERS = {
    "constant flow floor": unit(
        f"{_RADIANT}:ConstantFlow",
        """@ design, 1, @, @ floor, 200, 0.0002, 1, 10000, 3, @ hot in, @ hot out, 35, 30, 21, 15,
        @ cold in, @ cold out, 20, 15, 26, 23""",
        f"{_RADIANT}:ConstantFlow:Design, @ design, , , , , , , 0.9, 0, Off;",
        "Active",
    ),
    "evaporative cooler": unit(
        "ZoneHVAC:EvaporativeCoolerUnit",
        f"""1, , @ outdoors, @ inlet, @ exhaust, Fan:SystemModel, @, {OUTDOOR_FLOW}, BlowThrough,
        ZoneTemperatureDeadbandOnOffCycling, 1, 100, EvaporativeCooler:Direct:CelDekPad, @""",
        "EvaporativeCooler:Direct:CelDekPad, @, 1, 0.3, 0.2, 20, @ blown, @ inlet;"
        + (fan("outdoors", "blown") + _OUTDOORS),
    ),
    "earth tube": Room(
        """ZoneEarthtube, @, 1, 0.1, -100, 100, 0.001, Intake, 100, 0.7, 0.1, 0.01, 20, 0.2, 2,
        HeavyAndDamp, 12, 6, 0, 1, 0, 0, 0;"""
    ),
    "cool tower": Room(
        "ZoneCoolTower:Shower, @, 1, @, , WindDrivenFlow, 1, 0.0005, 4, 0.2, 0.05, 20, 0, 0, 0;"
    ),
    "open window": Room("ZoneVentilation:WindandStackOpenArea, @, @, 0.1, 1, , 180, 1, , 20;"),
    "solar shaft": Room(),
    "thermal chimney": Room("ZoneThermalChimney, @, solar shaft, 1, 6, 0.1, 0.8, @, 3, 1, 0.1;"),
}

#: Nothing in EnergyPlus drives air through its supply side, so the fan's air has no source.
PLATE_EXCHANGER = Room(
    f"""HeatExchanger:AirToAir:FlatPlate, @, 1, CounterFlow, No, 1, {OUTDOOR_FLOW}, 5, 15,
          {OUTDOOR_FLOW}, 20, 0, @ outdoors, @ inlet, @ discharge, @ relief;
        {exhaust_fan(OUTDOOR_FLOW)} {_OUTDOORS}""",
    ("Fan:ZoneExhaust", "HeatExchanger:AirToAir:FlatPlate"),
)
