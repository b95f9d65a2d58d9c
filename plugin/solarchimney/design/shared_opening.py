"""Several chimneys on one room, which must agree on its opening."""

from collections.abc import Mapping, Sequence

from solarchimney.design.design import FIXED, Device
from solarchimney.design.wind_table_file import TABLE
from solarchimney.errors import InputError
from solarchimney_fmu.contract.declarations import SettingError
from solarchimney_fmu.parts.chimney import OPENING_KEYS
from solarchimney_fmu.rooms.chimney_group import MAX_CHIMNEYS


def sharing_an_opening(devices: Sequence[Device], room: str) -> list[Device]:
    """The chimneys of one room, each with the opening and the inlet device that any one gives."""
    if len(devices) == 1:
        return list(devices)
    if on_shaft := next((d for d in devices if d.branches or d.prefix), None):
        other = next(device for device in devices if device is not on_shaft)
        raise InputError(
            f'{devices[-1].place("zone")}: "{room}" is on a shared shaft ({on_shaft.place()}), so '
            f"it can have no further chimney or branch ({other.place()}). Name each room of a "
            "shaft once."
        )
    if len(devices) > MAX_CHIMNEYS:
        raise InputError(
            f'{devices[MAX_CHIMNEYS].place()}: "{room}" may have up to {MAX_CHIMNEYS} chimneys. '
            "Describe a row of equal ones as one wide chimney."
        )
    shared: dict[str, tuple[Device, object]] = {}
    for device in devices:
        if not set(OPENING_KEYS) <= device.model.settings.keys():
            raise InputError(
                f'{device.place()}: "{device.name}" is a neural network without a pressure '
                f'balance, so it cannot share the opening of "{room}" with another chimney.'
            )
        # The opening's column of a table means one pressure only on one wind speed.
        keys = (*OPENING_KEYS, *["wind_reference_height"] * (TABLE in device.model.given))
        own: dict[str, object] = {k: v for k, v in device.model.given.items() if k in keys}
        if device.chimney.inlet is not None:
            own["inlet"] = device.chimney.inlet.recipe()
        for key, value in own.items():
            first, agreed = shared.setdefault(key, (device, value))
            if value != agreed:
                raise InputError(
                    f'{device.place(key)}: "{device.name}" and "{first.name}" both draw through '
                    f'the one opening of "{room}", but their {key} differs. Give it once, for the '
                    "whole room."
                )
    _refuse_unlike_tables(devices, room)
    opening = {key: value for key, (_, value) in shared.items()} | _fixed_for_all(devices, room)
    inlet = {"inlet": opening.pop("inlet")} if "inlet" in opening else {}
    return [_with_keys_of_room(device, opening, inlet, room) for device in devices]


def _refuse_unlike_tables(devices: Sequence[Device], room: str) -> None:
    """Each chimney has its own outlet, but there is one pressure at the opening."""
    first = next((device for device in devices if TABLE in device.model.given), None)
    if first is None:
        return
    for device in devices:
        both = f'"{device.name}" and "{first.name}" both draw through the one opening of "{room}"'
        if TABLE not in device.model.given:
            raise InputError(
                f'{device.place()}: {both}, but only "{first.name}" has a {TABLE}. Give one to '
                "each of the room's chimneys, or to none."
            )
        own, agreed = ([row[:2] for row in d.model.given[TABLE]] for d in (device, first))
        if own != agreed:
            direction = min(set(own) ^ set(agreed))[0]
            raise InputError(
                f"{device.place(TABLE)}: {both}, but their tables differ for it at {direction:g} "
                "degrees. Give both the same directions, and the same column for the opening."
            )


def _fixed_for_all(devices: Sequence[Device], room: str) -> dict[str, object]:
    """Fixed coefficients and those that follow the wind's direction have no common reference."""
    first = next((device for device in devices if device.model.settings[FIXED]), None)
    if first is None:
        return {}
    for device in devices:
        if not device.model.given.get(FIXED, True):
            raise InputError(
                f'{device.place(FIXED)}: "{first.name}" has fixed pressure coefficients, so every '
                f'chimney of "{room}" has. Remove them there, or remove {FIXED} here.'
            )
    return {FIXED: True}


def _with_keys_of_room(
    device: Device, keys: Mapping[str, object], parts: Mapping[str, object], room: str
) -> Device:
    try:
        return device.changed(keys, **parts)
    except SettingError as error:
        raise InputError(
            f'{device.place(error.key)}: with the keys that the other chimneys of "{room}" give '
            f"its opening, {error}."
        ) from None
