"""Reads what a chip has saved."""


def saved(hass_storage, rig):
    return hass_storage[f"ltc32xx.{rig.entry.entry_id}"]
