"""A bench: Home Assistant, a fake kernel, and simulated chips added through the UI."""

from custom_components.ltc32xx.simulator import SIMULATORS
from homeassistant.config_entries import SOURCE_USER
from homeassistant.const import (
    EVENT_HOMEASSISTANT_FINAL_WRITE,
    EVENT_HOMEASSISTANT_STOP,
)
from homeassistant.data_entry_flow import FlowResultType
from homeassistant.helpers import entity_registry as er

from .clock import Gate
from .fake_gpio import GpioChip
from .fake_i2c import PROFILES, Adapter

DOMAIN = "ltc32xx"
ADDRESSES = {
    "ltc3220": 0x1C,
    "ltc3220_1": 0x1D,
    "ltc3209_1": 0x1B,
    "ltc3209_2": 0x1B,
    "ltc3206": 0x1B,
}
MODELS = [*ADDRESSES, "ltc3210_1"]
LEDS = [f"led{n}" for n in range(1, 19)]
ENM = 17
ENC = 27
RST = 22
WITH_RESET_LINE = {"reset": {"gpio_chip": "0", "reset_line": RST}}


def first_pin(output, pins):
    """Return the name of an output's first pin, which differs between the models."""
    names = {
        "main": ["MAIN1", "MLED1"],
        "cam": ["CAM", "CAM1", "CLED"],
        "sub": ["SUB1"],
    }
    candidates = names.get(output, [output.upper(), f"U{output.upper()}"])
    return next(name for name in candidates if name in pins)


class Bench:
    """A host to which adapters, GPIO chips and LED chips can be added."""

    def __init__(self, hass, clock, host, i2c, gpio):
        self.hass = hass
        self.clock = clock
        self.host = host
        self.i2c = i2c
        self.gpio = gpio

    def adapter(self, number=1, profile="bcm2835", **overrides):
        adapter = Adapter(**PROFILES[profile] | overrides, gate=Gate(self.clock))
        self.i2c.plug(number, adapter)
        return adapter

    def gpio_chip(self, number=0, **overrides):
        chip = GpioChip(**overrides)
        self.gpio.plug(number, chip)
        return chip

    def wire(self, model="ltc3220", device=None, **simulator):
        """Wire a chip to the host, without telling Home Assistant."""
        chip = SIMULATORS[model](self.clock, **simulator)
        if model in ADDRESSES:
            device = device or self.adapter()
            device.chips[ADDRESSES[model]] = chip
        else:
            device = device or self.gpio_chip()
            device.wires[ENM] = lambda high: chip.set(0, high)
            device.wires[ENC] = lambda high: chip.set(1, high)
            self.gpio.on_elapse = chip.elapse
        return Rig(self, model, chip, device)

    async def start_flow(self, model="ltc3220"):
        flows = self.hass.config_entries.flow
        result = await flows.async_init(DOMAIN, context={"source": SOURCE_USER})
        return await self.submit(result, {"model": model})

    async def submit(self, result, user_input):
        flows = self.hass.config_entries.flow
        return await self.clock.run(
            flows.async_configure(result["flow_id"], user_input)
        )

    async def add(self, model="ltc3220", device=None, circuit=None, fields=None, **kw):
        """Wire a chip, add it through the config flow, and let it come to rest.

        `circuit` goes both to the simulator and into the form, `fields` only into the
        form, and other keywords only to the simulator.
        """
        circuit = circuit or {}
        rig = self.wire(model, device, **circuit, **kw)
        path = self.host.path(rig.device)
        wiring = {"bus": path}
        if model not in ADDRESSES:
            wiring = {"gpio_chip": path, "enm_line": ENM, "enc_line": ENC}
        form = await self.start_flow(model)
        result = await self.submit(form, wiring | (fields or {}))
        if result.get("step_id") == "circuit":
            result = await self.submit(result, circuit)
        assert result["type"] is FlowResultType.CREATE_ENTRY, result
        rig.entry = result["result"]
        await rig.rest()
        return rig


class Rig:
    """One chip on the bench.

    Its methods name an entity by its key, such as "led1" or "dimmer", or by the title
    of its subentry, such as "RGB".
    """

    def __init__(self, bench, model, chip, device):
        self.hass = bench.hass
        self.clock = bench.clock
        self.bench = bench
        self.model = model
        self.chip = chip
        self.device = device
        self.entry = None

    def entity_id(self, name):
        ids_by_title = {
            subentry.title: subentry.subentry_id
            for subentry in self.entry.subentries.values()
        }
        key = ids_by_title.get(name, name)
        unique_id = f"{self.entry.entry_id}_{key}"
        registry = er.async_get(self.hass)
        for domain in ("light", "switch", "select", "sensor", "number", "button"):
            if entity_id := registry.async_get_entity_id(domain, DOMAIN, unique_id):
                return entity_id
        return None

    def state(self, name):
        return self.hass.states.get(self.entity_id(name))

    async def call(self, service, names, domain=None, **data):
        """Perform an action on one entity or several, by default of their domain."""
        if isinstance(names, str):
            names = [names]
        ids = [self.entity_id(name) for name in names]
        domain = domain or ids[0].partition(".")[0]
        await self.hass.services.async_call(
            domain, service, {"entity_id": ids, **data}, blocking=True
        )

    async def on(self, names, **data):
        await self.call("turn_on", names, **data)

    async def off(self, names, **data):
        await self.call("turn_off", names, **data)

    async def alert(self, names, **data):
        await self.call("alert", names, DOMAIN, **data)

    async def clear(self, names, **data):
        await self.call("clear_alert", names, DOMAIN, **data)

    def milliamps(self, output):
        pins = self.chip.currents()
        return pins[first_pin(output, pins)]

    def codes(self, *pins):
        """Return the DAC codes, 0 to 63, of some pins of an LTC3220, or of all 18."""
        return [self.chip.code(pin) for pin in pins or range(1, 19)]

    async def watch(self, seconds, read=None, step=0.01):
        """Let time pass, and return a reading for each step, by default of LED 1."""
        readings = []
        for _ in range(round(seconds / step)):
            await self.clock.advance(step)
            readings.append(read() if read else self.chip.code(1))
        return readings

    def traffic(self):
        """Return the transactions since the last call, as hex."""
        taken = [[m.hex() for m in messages] for messages in self.device.traffic]
        self.device.traffic.clear()
        return taken

    def cost(self):
        """Return the transactions and bytes, with addresses, since the last call."""
        transactions = self.traffic()
        messages = [message for transaction in transactions for message in transaction]
        # One byte for the address, and two hex digits for each byte of data.
        byte_count = sum(1 + len(message) // 2 for message in messages)
        return len(transactions), byte_count

    async def rest(self):
        """Let two seconds pass, and forget the traffic so far."""
        await self.clock.advance(2)
        if isinstance(self.device, Adapter):
            self.traffic()

    async def reload(self):
        await self.clock.run(self.hass.config_entries.async_reload(self.entry.entry_id))

    async def leave(self, how):
        """Have Home Assistant let go of the chip, by an "unload" or a "stop"."""
        if how == "unload":
            await self.hass.config_entries.async_unload(self.entry.entry_id)
        else:
            self.hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
            await self.clock.idle()
            self.hass.bus.async_fire(EVENT_HOMEASSISTANT_FINAL_WRITE)
        await self.clock.idle()

    async def reconfigure(self, fields):
        context = {"source": "reconfigure", "entry_id": self.entry.entry_id}
        form = await self.hass.config_entries.flow.async_init(DOMAIN, context=context)
        return await self.bench.submit(form, fields)

    async def restart(self, meanwhile=None, *, saves=True):
        """Drop the chip's coordinator and set the entry up again from what was saved.

        `meanwhile` is called while the entry is down. With `saves=False` there is no
        last save, as in a crash.

        This is not a real restart, because `hass` stays the same. Entity states,
        registries, repairs, other integrations, other chips and the rest of
        `hass.data` all survive, and Home Assistant is running throughout. So it does
        not prove that any of those reach the disk, nor that the code copes with the
        order of a real start, in which sensors appear late. A test must arrange such
        things itself.
        """
        await self.clock.run(self.hass.config_entries.async_unload(self.entry.entry_id))
        coordinators = self.hass.data[DOMAIN].coordinators
        if coordinator := coordinators.pop(self.entry.entry_id, None):
            coordinator.rules.stop()
            await self.clock.run(coordinator.async_close())
            if saves:
                await coordinator.store.async_save()
            coordinator.store._cancel_save()
        await self.clock.idle()
        if meanwhile:
            meanwhile()
        await self.clock.run(self.hass.config_entries.async_setup(self.entry.entry_id))

    async def options(self, **options):
        flows = self.hass.config_entries.options
        result = await flows.async_init(self.entry.entry_id)
        result = await flows.async_configure(result["flow_id"], options)
        await self.rest()
        return result

    async def subentry(self, kind, *steps, edit=None):
        """Submit the steps of a subentry's form. `edit` names an existing subentry."""
        flows = self.hass.config_entries.subentries
        context = {"source": SOURCE_USER}
        if edit:
            context = {"source": "reconfigure", "subentry_id": self.subentry_id(edit)}
        result = await flows.async_init((self.entry.entry_id, kind), context=context)
        for step in steps:
            result = await flows.async_configure(result["flow_id"], step)
        await self.rest()
        return result

    def subentry_id(self, name):
        subentries = self.entry.subentries.values()
        return next(s.subentry_id for s in subentries if s.title == name)

    async def combine(self, name, kind, edit=None, **outputs):
        first = {"name": name, "kind": kind}
        return await self.subentry("light", first, outputs, edit=edit)

    async def rgb(self, name="RGB", first=1):
        red, green, blue = LEDS[first - 1 : first + 2]
        return await self.combine(name, "rgb", red=red, green=green, blue=blue)

    async def switch(self, name, output, **fields):
        return await self.subentry("switch", {"name": name, "output": output, **fields})
