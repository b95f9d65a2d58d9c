"""A roof chimney through a year of weather, without a building: air changes month by month."""

from pathlib import Path

import pvlib

import solarchimney

design = {
    "chimney": [{"name": "roof", "type": "single_channel", "tilt": 45, "backdraught_damper": True}],
    "room": {"volume": 27.0},
}
greensboro = Path(pvlib.__file__).parent / "data" / "723170TYA.CSV"  # any EPW, TMY3 or CSV file

table = solarchimney.simulate(design, greensboro)

sunlit = table[table["roof.irradiance"] > 50]
monthly = sunlit.groupby(sunlit.index.month)[["roof.air_changes", "roof.efficiency"]].mean()
print("Means of the sunlit hours, by month")
print(monthly.round(2).rename_axis(None))
