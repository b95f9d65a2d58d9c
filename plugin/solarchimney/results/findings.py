"""What a run learns by running its chimneys again. A rerun that fails costs only its finding."""

import contextlib
from collections.abc import Iterator, Sequence

import pandas as pd

from solarchimney.common import pools
from solarchimney.common.columns import as_columns
from solarchimney.compliance.judge import rules_by_zone
from solarchimney.compliance.outdoors import OutdoorTemperatures
from solarchimney.design.design import Design
from solarchimney.errors import SolarChimneyError
from solarchimney.results.air_shares import air_shares
from solarchimney.results.band import Band
from solarchimney.results.reruns import Reruns
from solarchimney.results.specification import add_specification
from solarchimney.results.summary import Summary
from solarchimney.results.uncertainty import Spread
from solarchimney.tables.quantities import Values

_NOT_IN_A_NETWORK = (
    "In an AirflowNetwork a chimney cannot be run again without the building, so these results "
    "have no error band, no share of the sun and no figures for real dampers. --compare "
    "plain_stack shows the sun's part. For a real damper, set backdraught_opening_pressure and "
    "damper_leakage."
)


class Findings:
    def __init__(self, design: Design, rooms: Sequence[Reruns], zones: Summary) -> None:
        self._rooms, self._warnings = rooms, list[str]()
        self._shares: dict[str, Summary] = {}
        #: By the chimneys' own zone, for those whose sample could be run.
        self.spreads: dict[str, Spread] = {}
        rules = list(rules_by_zone(design.compliance, list(zones)))
        with pools.threads() as pool:
            for room in rooms:
                if room.is_in_network:
                    self._warnings = [_NOT_IN_A_NETWORK]
                    continue
                shares = pool.submit(air_shares, room)
                if design.sampling.number("samples"):
                    with self._or_warning(room, "error band"):
                        band = Band(room, design.sampling)
                        self.spreads[room.zone] = Spread(band, rules, zones)
                with self._or_warning(room, "share of the sun"):
                    self._shares |= pool.result(shares)

    @contextlib.contextmanager
    def _or_warning(self, room: Reruns, finding: str) -> Iterator[None]:
        try:
            yield
        except (SolarChimneyError, OSError) as error:  # or a batch that cannot be loaded
            self._warnings.append(
                f"{room.zone}: its chimneys could not be run again, so it has no {finding}. {error}"
            )

    def sampled_air(self) -> dict[str, list[Values]]:
        return {z: air for one in self.spreads.values() for z, air in one.sampled_air().items()}

    def added(
        self, table: pd.DataFrame, summary: Summary, outdoors: OutdoorTemperatures | None = None
    ) -> pd.DataFrame:
        """Adds them to the summary, and returns the table with each step's band."""
        for name, shares in self._shares.items():
            summary["chimneys"][name] |= shares
        results, bands = as_columns(table), dict[str, Values]()
        for spread in self.spreads.values():
            spread.add_to(summary, results, outdoors)
            bands |= spread.columns()
        summary["warnings"] += self._warnings
        add_specification(summary, self._rooms)
        return table.join(pd.DataFrame(bands, table.index))
