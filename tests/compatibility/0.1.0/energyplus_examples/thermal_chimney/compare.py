"""Our chimney beside EnergyPlus's ZoneThermalChimney: the same size, room and year, always open.

python compare.py [OUTPUT_FOLDER]
"""

import subprocess
import sys
from pathlib import Path

import pandas as pd

import solarchimney
from solarchimney.energyplus.engine import find_engine

here = Path(__file__).parent
classroom = here.parent / "classroom" / "classroom.idf"
output = Path(sys.argv[1] if len(sys.argv) > 1 else "solarchimney-comparison")
engine = find_engine(version=(25, 2))
weather = engine.weather_file("USA_CA_San.Francisco.Intl.AP.724940_TMY3.epw")

chimney = {"name": "ours", "type": "single_channel", "length": 4, "width": 2, "gap": 0.3}
chimney |= {"stack_height": 0.5, "opening_area": 1.0}
flows = {}
for name, keys in {"ours": {}, "ours, no suction": {"outlet_pressure_coefficient": 0}}.items():
    design = {"chimney": [chimney | keys]}
    table = solarchimney.run(classroom, design, weather, output / name).timeseries
    flows[name] = table["ours.mass_flow"]

folder = output / "built-in"
folder.mkdir(exist_ok=True)
# Otherwise all the sun would fall on the floor of the chimney's zone, and not on its absorber.
room = classroom.read_text().replace("FullExterior", "FullInteriorAndExterior")
(folder / "in.idf").write_text(room + (here / "built_in.idf").read_text())
subprocess.run([*engine.command, "-w", weather], cwd=folder, capture_output=True, check=True)
flows["ZoneThermalChimney"] = pd.read_csv(folder / "eplusout.csv").iloc[:, 1].set_axis(table.index)

sun = table["ours.irradiance"]
times = {"all the year": sun >= 0, "in sun over 400 W/m2": sun > 400, "at night": sun == 0}
print("Mean mass flow, kg/s")
print(
    pd.DataFrame({when: pd.DataFrame(flows)[steps].mean() for when, steps in times.items()}).round(
        3
    )
)
