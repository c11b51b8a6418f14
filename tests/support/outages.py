"""Ways to put a chip out of reach, and to read what is reported of it."""

from contextlib import asynccontextmanager
import errno

from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers import issue_registry as ir
from homeassistant.setup import async_setup_component

USB = {"name": "i2c-tiny-usb at bus 001 device 005", "place": "usb1/1-2/1-2:1.0"}


@asynccontextmanager
async def unplugged(rig):
    await async_setup_component(rig.hass, "homeassistant", {})
    rig.device.chips.clear()
    await rig.call("update_entity", "led9", "homeassistant")
    assert rig.state("led1").state == "unavailable"
    yield
    rig.device.chips[0x1C] = rig.chip


@asynccontextmanager
async def failing(rig):
    rig.device.faults += [(errno.EIO, 0)] * 1000
    yield
    rig.device.faults.clear()


@asynccontextmanager
async def hanging(rig):
    rig.device.gate.clear()
    yield
    rig.device.gate.set()


@asynccontextmanager
async def reloading(rig):
    entries = rig.hass.config_entries
    await entries.async_unload(rig.entry.entry_id)
    yield
    if rig.entry.state is ConfigEntryState.NOT_LOADED:
        await entries.async_setup(rig.entry.entry_id)


@asynccontextmanager
async def retrying(rig):
    await rig.restart(rig.device.chips.clear)
    assert rig.entry.state is ConfigEntryState.SETUP_RETRY
    yield
    rig.device.chips[0x1C] = rig.chip


SITUATIONS = [unplugged, failing, hanging, reloading, retrying]


def issue(rig):
    found = ir.async_get(rig.hass).async_get_issue("ltc32xx", rig.entry.entry_id)
    return found and found.translation_key


def our_warnings(caplog):
    return [
        record.getMessage()
        for record in caplog.records
        if record.levelname in ("WARNING", "ERROR") and "ltc32xx" in record.name
    ]


def replug(rig, number):
    bench = rig.bench
    (bench.gpio if rig.model == "ltc3210_1" else bench.i2c).plug(number, rig.device)


def first_output(rig):
    return "led1" if "3220" in rig.model else "main"
