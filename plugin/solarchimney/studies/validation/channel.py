"""The single channel against Table 4.1 of the Stellenbosch thesis, and Bouchair's cavity."""

import numpy as np
import pandas as pd
import scipy.optimize

from solarchimney.report import plots
from solarchimney.report.html_page import Grid, Heading, Paragraph
from solarchimney.studies.published import bouchair, stellenbosch
from solarchimney.studies.validation.section import (
    Check,
    Section,
    rms,
    steady,
    texts,
    worst_percent,
)
from solarchimney_fmu.contract.system import Role, assemble
from solarchimney_fmu.models.single_channel import SingleChannel
from solarchimney_fmu.parts.flue import widest_gap
from solarchimney_fmu.physics.constants import ZERO_CELSIUS


def table_4_1() -> Section:
    sun, kelvin, measured, printed, printed_without = stellenbosch.TABLE_4_1.T
    again, again_without = (
        stellenbosch.exit_velocity(sun, kelvin, **stellenbosch.RIG, with_view_factor=view)
        for view in (True, False)
    )
    air = dict.fromkeys(("ambient_temperature", "room_temperature"), kelvin - ZERO_CELSIUS)

    def product(**keys: float) -> np.ndarray:
        found = steady(SingleChannel(stellenbosch.RIG | keys), air | {"irradiance": sun})
        return found["velocity"].to_numpy()

    def error(velocities: np.ndarray) -> float:
        return 100 * stellenbosch.rms_error(velocities, measured)

    ours = product()
    yield Heading("Wall and roof chimney: the Stellenbosch thesis")
    yield Paragraph(
        "Velocity at the exit, in m/s, of a chimney 1 m long and wide with a gap of 0.35 m, tilted "
        "45 degrees, in still air (Table 4.1). Errors are by the thesis's equation 3.66, which "
        "divides by the prediction."
    )
    columns = {
        "Measured": measured,
        "Published": printed,
        "Reproduced": again,
        "Published without view factor": printed_without,
        "Reproduced without": again_without,
        "single_channel": ours,
    }
    rows = [
        [f"{q:.0f}", *texts(row, ".4f")] for q, *row in zip(sun, *columns.values(), strict=True)
    ]
    rows.append(["RMS error", "", *(f"{error(v):.1f} %" for v in list(columns.values())[1:])])
    yield Grid(["W/m²", *columns], rows)
    styles = {"Measured": "o", "Published": "s", "Reproduced": "--", "single_channel": "-"}
    colours = (plots.LIMIT, plots.WITHOUT, plots.WITHOUT, plots.WITH)
    lines = [
        plots.Line(name, pd.Series(columns[name], sun), colour, style)
        for (name, style), colour in zip(styles.items(), colours, strict=True)
    ]
    yield plots.side_by_side(
        "Table 4.1", [plots.Panel("Irradiance (W/m²)", "Velocity (m/s)", lines)]
    )
    others = ", ".join(f"{error(product(inlet_loss=k)):.1f} % with {k:g}" for k in (0.5, 1.0, 2.7))
    yield Paragraph(
        f"The rig's inlet loss is not known. The default is 1.5; the error would be {others}."
    )
    worst = worst_percent([again, again_without], [printed, printed_without])
    yield Check("Thesis Table 4.1 reproduced, worst", worst, 0.1, "%")
    yield Check("single_channel against its six measurements, RMS", error(ours), 13, "%")


def heated_cavity() -> Section:
    cases = pd.DataFrame(
        [
            (
                inlet,
                gap,
                excess,
                flow,
                _channel_flow(inlet, gap, excess),
                bouchair.thermal_chimney_flow(inlet, gap, excess),
            )
            for (inlet, gap), flows in bouchair.FLOWS.items()
            for excess, flow in zip(bouchair.EXCESSES, flows, strict=True)
        ],
        columns=["inlet", "gap", "excess", "Measured", "single_channel", "ZoneThermalChimney"],
    )
    widest, laws = widest_gap(bouchair.HEIGHT), cases.columns[-2:]
    yield Heading("The channel's laws alone: Bouchair's heated cavity")
    yield Paragraph(
        "A vertical cavity 2 m high and 1.5 m wide with both walls at one temperature, so only the "
        "laws of convection and flow are on trial. Nothing is tuned. The table gives the mean "
        "error of the mass flow, and its RMS; the measurements are uncertain by 8 %."
    )
    rows = []
    for (inlet, is_wide), group in cases.groupby(["inlet", cases["gap"] > widest]):
        errors = [100 * (group[law] / group["Measured"] - 1) for law in laws]
        gaps = f"{'over' if is_wide else 'up to'} {widest:g} m"
        figures = (text for e in errors for text in (f"{e.mean():+.0f} %", f"{rms(e):.0f} %"))
        rows.append([f"Inlet slot {inlet:g} m, gap {gaps}", *figures])
    yield Grid(["", *(f"{law}, {word}" for law in laws for word in ("mean", "RMS"))], rows)
    panels = [
        plots.Panel(
            f"Gap (m), with an inlet slot of {inlet:g} m",
            "Mass flow (kg/s)",
            [
                plots.Line(name, group.set_index("gap")[name], colour, style)
                for name, colour, style in zip(
                    cases.columns[-3:],
                    (plots.LIMIT, plots.WITH, plots.WITHOUT),
                    ("o", "-", "--"),
                    strict=True,
                )
            ],
        )
        for inlet, group in cases[cases["excess"] == 30].groupby("inlet")
    ]
    yield plots.side_by_side("With the walls 30 K above the room", panels)
    yield Paragraph(
        f"Beyond {widest:g} m the measured flow stops growing, as air turns back at the outlet. "
        "The models leave that out: they warn of a wider gap, and sizing never chooses one. With "
        "the narrow slot, the measured flows need more pressure than the stack can give."
    )


def _channel_flow(inlet_height: float, gap: float, excess: float) -> float:
    """The FMU's own balances of the air's heat and momentum, with every solid held."""
    ratio = min(inlet_height * bouchair.INLET_WIDTH / (gap * bouchair.WIDTH), 1)
    sizes = {"length": bouchair.HEIGHT, "width": bouchair.WIDTH, "gap": gap}
    system = assemble(SingleChannel(sizes | {"inlet_area_ratio": ratio, "opening_area": 1e6}))
    given = [[v.start for v in system.having(role)] for role in (Role.INPUT, Role.PARAMETER)]
    rates, names = system.functions()["rates"], [v.name for v in system.having(Role.STATE)]
    free = [names.index("channel_air"), names.index("undamped_flow")]
    states = np.full(len(names), bouchair.AMBIENT + excess)

    def imbalance(values: np.ndarray) -> np.ndarray:
        states[free] = values
        return np.asarray(rates(states, *given).full()).ravel()[free]

    return float(scipy.optimize.fsolve(imbalance, [bouchair.AMBIENT + excess / 10, 0.1])[1])
