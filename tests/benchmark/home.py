"""A real Home Assistant core, with the real smbus2 over a faked ioctl."""

from contextlib import asynccontextmanager
import errno
import gc
import logging
import time
from unittest.mock import patch

from custom_components.ltc32xx.driver.ports import i2c, nodes
from custom_components.ltc32xx.simulator import SIMULATORS
from homeassistant import bootstrap, config_entries, core, loader
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
from tests.support.fake_i2c import (
    FUNC_I2C,
    FUNC_QUICK,
    FUNC_SMBUS,
    I2C_FUNCS,
    I2C_RDWR,
    I2C_SMBUS,
    Adapter,
    Host,
    error,
)


class Wire:
    """Notes each transaction and when it came. Anything slower happens afterwards."""

    def __init__(self):
        self.seconds_per_transaction = 0
        self.transactions = []

    def ioctl(self, fd, request, argument):
        if request == I2C_RDWR:
            self._carry([m.buf[: m.len] for m in argument.msgs[: argument.nmsgs]])
        elif request == I2C_FUNCS:
            argument.value = FUNC_I2C | FUNC_SMBUS | FUNC_QUICK
        elif request == I2C_SMBUS and argument.read_write:
            raise error(errno.EREMOTEIO)
        elif request == I2C_SMBUS and argument.size:
            self._carry([bytes((argument.command, argument.data.contents.byte))])

    def _carry(self, messages):
        self.transactions.append((time.monotonic(), messages))
        if self.seconds_per_transaction:
            time.sleep(self.seconds_per_transaction)

    def take(self):
        taken, self.transactions = self.transactions, []
        return taken


def size(transactions):
    """Return the bytes on the wire, addresses included."""
    return sum(1 + len(m) for _, messages in transactions for m in messages)


def final_codes(transactions):
    chip = SIMULATORS["ltc3220"](float)
    chip.write([messages for _, messages in transactions])
    return [chip.code(pin) for pin in range(1, 19)]


class Home:
    def __init__(self, hass, host, wire):
        self.hass, self.host, self.wire = hass, host, wire

    def bus(self, number):
        path = str(self.host.dev / f"i2c-{number}")
        if path not in self.host.nodes:
            self.host.plug(f"i2c-{number}", "i2c", Adapter(f"bus {number}"))
        return path

    async def add(self, model="ltc3220", *steps, bus=1):
        flows = self.hass.config_entries.flow
        result = await flows.async_init("ltc32xx", context={"source": "user"})
        for step in ({"model": model}, *(steps or [{"bus": self.bus(bus)}])):
            result = await flows.async_configure(result["flow_id"], step)
        await self.hass.async_block_till_done()
        return result["result"]

    async def add_chips(self, count):
        models = ("ltc3220", "ltc3220_1")
        return [await self.add(models[n % 2], bus=n // 2) for n in range(count)]

    async def remove(self, entries):
        for entry in entries:
            await self.hass.config_entries.async_remove(entry.entry_id)
        gc.collect()

    def lights(self, entry):
        registry = er.async_get(self.hass)
        entities = er.async_entries_for_config_entry(registry, entry.entry_id)
        return [entity.entity_id for entity in entities if entity.domain == "light"]

    def turn_on(self, lights, **data):
        data["entity_id"] = lights
        return self.hass.services.async_call("light", "turn_on", data, blocking=True)

    def scene(self, lights, shift):
        """Give every light another value than its neighbours', and than before."""
        entities = {
            light: {"state": "on", "brightness": 12 * (n % 18) + 8 + 6 * (shift % 2)}
            for n, light in enumerate(lights)
        }
        data = {"entities": entities}
        return self.hass.services.async_call("scene", "apply", data, blocking=True)


@asynccontextmanager
async def running_home(folder):
    logging.getLogger("homeassistant.loader").setLevel(logging.ERROR)
    hass = core.HomeAssistant(str(folder))
    hass.config.skip_pip = True
    loader.async_setup(hass)
    hass.config_entries = config_entries.ConfigEntries(hass, {})
    await bootstrap.async_load_base_functionality(hass)
    for domain in ("homeassistant", "light", "scene"):
        assert await async_setup_component(hass, domain, {})
    await hass.async_start()
    host, wire = Host(folder), Wire()
    with (
        patch.multiple(nodes, DEV=host.dev, SYS=host.sys),
        patch("smbus2.smbus2.ioctl", wire.ioctl),
        patch.object(i2c, "ioctl", wire.ioctl),
    ):
        try:
            yield Home(hass, host, wire)
        finally:
            await hass.async_stop()
