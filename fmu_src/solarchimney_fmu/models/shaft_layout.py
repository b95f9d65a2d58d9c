"""Where the rooms of a shared shaft join it, and the keys that follow from that."""

import itertools
from collections.abc import Mapping

from solarchimney_fmu.contract.declarations import SettingError
from solarchimney_fmu.contract.model import Component, Requirement
from solarchimney_fmu.models.single_channel import SingleChannel
from solarchimney_fmu.parts.branch import Branch
from solarchimney_fmu.physics import Expr

#: The stepper's work grows faster than the number of rooms.
MAX_BRANCHES = 19
#: m from the highest grille up to the outlet, at the least.
HEADROOM = 0.2
_ROUNDING, _SAME_STOREY = 1e-3, 1.0  # m
_MAX_WALL_SHARE = 1.001


class ShaftLayout(SingleChannel):
    """A single channel whose parts include branches."""

    def __init__(self, settings: Mapping[str, object] | None = None, **parts: Component | None):
        listed = {name: part for name, part in parts.items() if isinstance(part, Branch)}
        super().__init__(settings, **{n: part for n, part in parts.items() if n not in listed})
        placed = {n: part.on(self.settings, int(n.split("_")[1])) for n, part in listed.items()}
        self.parts |= dict(sorted(placed.items(), key=lambda item: item[1].grille_height()))
        for name, branch in self.branches.items():
            self._check(name, branch)
        self._share_the_back()

    @property
    def branches(self) -> dict[str, Branch]:
        """From the lowest grille up. Their names are branch_1 and so on, in the design's order."""
        return {name: part for name, part in self.parts.items() if isinstance(part, Branch)}

    def _heights(self) -> tuple[float, float]:
        """Of the foot and of the outlet, above the ground."""
        foot = self.number("opening_height") + self.number("stack_height")
        return foot, foot + float(self.with_numbers().rise())

    def lacking_height(self, branch: Branch) -> float:
        """m by which the outlet is too low for this branch's grille."""
        return max(branch.grille_height() + HEADROOM - _ROUNDING - self._heights()[1], 0)

    def shortest_length(self) -> float:
        """With which the outlet is above every grille."""
        foot, outlet = self._heights()
        highest = max(branch.grille_height() for branch in self.branches.values())
        return self.number("length") * (highest + HEADROOM - foot) / max(outlet - foot, _ROUNDING)

    def _check(self, name: str, branch: Branch) -> None:
        """A height that is not given may still come from a building."""
        grille, (foot, outlet) = branch.grille_height(), self._heights()
        if branch.number("backdraught_opening_pressure") and not branch.backdraught_damper:
            raise SettingError(
                f"{name}.backdraught_opening_pressure",
                "needs a flap. Set backdraught_damper = true",
            )
        if "opening_pressure_coefficient" in branch.given and not self.fixed_pressure_coefficients:
            raise SettingError(
                f"{name}.opening_pressure_coefficient",
                "needs fixed coefficients. Give the chimney its own opening_pressure_coefficient",
            )
        if "opening_height" not in branch.given:
            return
        if grille < foot - _ROUNDING:
            raise SettingError(
                f"{name}.stack_height",
                f"puts its grille {foot - grille:.2f} m below the chimney's foot. Remove it, or "
                "make the lowest room the chimney's own zone",
            )
        if "opening_height" in self.given and self.lacking_height(branch):
            raise SettingError(
                f"{name}.opening_height",
                f"puts its grille {grille:.2f} m above the ground, and the outlet is at "
                f"{outlet:.2f} m. Make the chimney longer, to end {HEADROOM:g} m or more above it",
            )

    def _share_the_back(self) -> None:
        """By default each room has what a single room would, of the stretch above its grille."""
        (foot, outlet), rooms = self._heights(), [self, *self.branches.values()]
        whole = float(self.derived_defaults().get("wall_share", 1))
        left = max(whole - sum(room.given.get("wall_share", 0) for room in rooms), 0)
        levels = [foot, *(min(b.grille_height(), outlet) for b in self.branches.values()), outlet]
        for room, (low, high) in zip(rooms, itertools.pairwise(levels), strict=True):
            if "wall_share" not in room.given:
                share = (high - low) / max(outlet - foot, _ROUNDING)
                room.settings["wall_share"] = min(share, left) * (not room.number("duct_length"))
                left -= room.number("wall_share")
        if (total := sum(room.number("wall_share") for room in rooms)) > _MAX_WALL_SHARE:
            raise SettingError(
                "wall_share", f"and those of the branches add up to {total:g}. Keep them within 1"
            )

    def requirements(self) -> list[Requirement]:
        """For a host that moves the grilles of a built FMU. A design's own are sorted."""
        if not self.branches:  # as while it is being made
            return super().requirements()
        levels = [*self.levels(), self.rise() - HEADROOM]
        problem = "must keep the grilles in order from the foot up, and below the outlet"
        return super().requirements() + [
            Requirement("stack_height", high - low + 2 * _ROUNDING, problem)
            for low, high in itertools.pairwise(levels)
        ]

    def advice(self) -> list[str]:
        notes = super(SingleChannel, self).advice()
        assumed = [b for b in self.branches.values() if "opening_height" not in b.given]
        if assumed:
            heights = ", ".join(f"{branch.number('opening_height'):g}" for branch in assumed)
            notes.append(
                f"The openings of its branches are taken to be {heights} m above the ground. Give "
                "each its opening_height."
            )
        if self.wind_pressure_table is not None:
            notes.append("All its rooms' openings have the one column of wind_pressure_table.")
        return notes

    def seen_from(self, name: str) -> SingleChannel:
        """A chimney with the keys of one branch, for whatever asks about that room alone."""
        branch, keys = self.branches[name], SingleChannel.keys()
        single = SingleChannel({k: v for k, v in self.given.items() if k in keys}, **branch.parts)
        single.settings |= branch.settings
        single.given = {k: v for k, v in single.given.items() if k not in branch.settings}
        single.given |= branch.given
        return single

    def storeys(self) -> tuple[int, ...]:
        """Of each room's grille from the foot up, counted from 0. Near ones are on one storey."""
        heights = [self._heights()[0], *(b.grille_height() for b in self.branches.values())]
        is_higher = (high - low > _SAME_STOREY for low, high in itertools.pairwise(heights))
        return tuple(itertools.accumulate(is_higher, initial=0))

    def structure(self) -> tuple[object, ...]:
        return (*super().structure(), self.storeys())

    def levels(self) -> list[Expr]:
        """m from the foot up to each room's grille."""
        foot = self.opening_height + self.stack_height
        return [0, *(b.opening_height + b.stack_height - foot for b in self.branches.values())]
