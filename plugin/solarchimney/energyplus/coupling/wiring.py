"""The IDF objects by which a zone's FMU acts on the zone, and the names that drive them.

    constant schedules -> ventilation, heat and moisture in the zone

`fmu_import` or the runtime API sets the schedules. A shaft's used air enters a zone by ZoneMixing,
so that EnergyPlus does not count it as outdoor air. In an AirflowNetwork, the links of
`network_wiring` take the place of the ventilation.
"""

from solarchimney.energyplus.building.idf import Idf, vertex_texts
from solarchimney.energyplus.coupling import covered_wall, ems, interlock, network_wiring
from solarchimney.energyplus.coupling.ems import ACTUATOR, ANY_NUMBER
from solarchimney.energyplus.coupling.placed_chimney import PlacedChimney
from solarchimney.energyplus.coupling.zone_fmu import Port, ZoneFmu
from solarchimney_fmu.physics.conduction import INSIDE_RADIANT_SHARE

#: A zone's internal gains: from its supply air, sensible and latent, and from the absorbers' backs.
GAINS = ("heat", "latent_heat", "back_heat")


def name_of(port: Port) -> str:
    """Of the EMS variable of an input, or the schedule of an output."""
    return port.placed.named(port.name)


def effect(zone_fmu: ZoneFmu, word: str) -> str:
    """The schedule of the zone's `volume_flow` or `used_air`, or of one of its `GAINS`."""
    return zone_fmu.chimneys[0].named(f"zone_{word}")


def flow_actuator(zone_fmu: ZoneFmu) -> tuple[str, str, str]:
    """What takes the zone's volume flow: its name, its type and its control."""
    if zone_fmu.manager:  # only an actuated ventilation object is out of a manager's reach
        return zone_fmu.chimneys[0].named("air"), "Zone Ventilation", "Air Exchange Flow Rate"
    return effect(zone_fmu, "volume_flow"), *ACTUATOR


def has_mixing(zone_fmu: ZoneFmu) -> bool:
    return bool(zone_fmu.neighbour) and not zone_fmu.links


def zone_objects(zone_fmus: list[ZoneFmu], idf: Idf) -> list[str]:
    """What catches the sun and what acts on the zones, however the FMUs are run."""
    objects = [idf.new("ScheduleTypeLimits", name=ANY_NUMBER)]
    links = [link for zone_fmu in zone_fmus for link in zone_fmu.links]
    if links or any(placed.doors for zone_fmu in zone_fmus for placed in zone_fmu.chimneys):
        objects += covered_wall.construction_objects(idf)
    objects += network_wiring.link_objects(links, idf)
    for zone_fmu in zone_fmus:
        objects.append(f'! The surfaces of "{zone_fmu.name}", and its air, heat and moisture.\n')
        for placed in zone_fmu.chimneys:
            objects += _surfaces(placed, idf)
        heat, latent, back = (effect(zone_fmu, word) for word in GAINS)
        objects += [
            *(ems.schedule(idf, name) for name in (heat, latent, back)),
            *([] if zone_fmu.links else _ventilation(idf, zone_fmu)),
            *(_mixing(idf, zone_fmu) if has_mixing(zone_fmu) else []),
            *interlock.schedules(idf, zone_fmu.switched),
            *(
                idf.new(
                    "OtherEquipment",
                    name=name,
                    fuel_type="None",
                    zone_name=target,
                    schedule_name=name,
                    design_level_calculation_method="EquipmentLevel",
                    design_level=1,
                    fraction_latent=latent_share,
                    fraction_radiant=radiant_share,
                    fraction_lost=0,
                )
                for name, target, latent_share, radiant_share in (
                    (heat, zone_fmu.target, 0, 0),
                    (latent, zone_fmu.target, 1, 0),
                    (back, zone_fmu.behind_absorbers, 0, INSIDE_RADIANT_SHARE),
                )
            ),
        ]
    return objects


def _ventilation(idf: Idf, zone_fmu: ZoneFmu) -> list[str]:
    volume = effect(zone_fmu, "volume_flow")
    return [
        ems.schedule(idf, volume),
        idf.new(
            "ZoneVentilation:DesignFlowRate",
            name=zone_fmu.chimneys[0].named("air"),
            zone_name=zone_fmu.target,
            schedule_name=volume,
            design_flow_rate_calculation_method="Flow/Zone",
            design_flow_rate=1,
            ventilation_type="Natural",
            fan_pressure_rise=0,
            fan_total_efficiency=1,
            constant_term_coefficient=1,
            temperature_term_coefficient=0,
            velocity_term_coefficient=0,
            velocity_squared_term_coefficient=0,
        ),
    ]


def _mixing(idf: Idf, zone_fmu: ZoneFmu) -> list[str]:
    name, kind = effect(zone_fmu, "used_air"), "ZoneMixing"
    source = "source_zone_or_space_name"
    source = source if idf.has_field(kind, source) else "source_zone_name"
    return [
        ems.schedule(idf, name),
        idf.new(
            kind,
            name=name,
            zone_name=zone_fmu.target,
            schedule_name=name,
            design_flow_rate_calculation_method="Flow/Zone",
            design_flow_rate=1,
            **{source: zone_fmu.neighbour},
        ),
    ]


def _surfaces(placed: PlacedChimney, idf: Idf) -> list[str]:
    objects = []
    for shade in placed.shades:
        vertices = vertex_texts(shade.vertices)
        objects.append(
            idf.new(shade.shading_class, *vertices, name=shade.name, number_of_vertices=4)
        )
        if shade.is_glazing and idf.version and idf.version < (25, 1):
            objects += _sunlit_in_old_versions(idf, shade.name)
    for number, door in enumerate(placed.doors, start=1):
        objects += covered_wall.door_objects(placed.named(f"covered_{number}"), door, idf)
    return objects


def _sunlit_in_old_versions(idf: Idf, surface: str) -> list[str]:
    """These find the sun on a shading surface only if it bears a panel, so it gets a dead one."""
    performance, generator = "PhotovoltaicPerformance:Simple", "Generator:Photovoltaic"
    return [
        idf.new(
            performance,
            name=surface,
            fraction_of_surface_area_with_active_solar_cells=0,
            conversion_efficiency_input_mode="Fixed",
            value_for_cell_efficiency_if_fixed=0,
        ),
        idf.new(
            generator,
            name=surface,
            surface_name=surface,
            photovoltaic_performance_object_type=performance,
            module_performance_name=surface,
            heat_transfer_integration_mode="Decoupled",
        ),
        idf.new("ElectricLoadCenter:Generators", surface, generator, 0, name=surface),
        idf.new(
            "ElectricLoadCenter:Distribution",
            name=surface,
            generator_list_name=surface,
            generator_operation_scheme_type="Baseload",
        ),
    ]
