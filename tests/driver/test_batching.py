"""What commands cost on the wire, through the real smbus2. Bytes include addresses."""

import asyncio
import threading

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from homeassistant.helpers import area_registry as ar, entity_registry as er
from homeassistant.setup import async_setup_component
from tests.support.bench import LEDS
from tests.support.fake_i2c import PROFILES

DIFFERENT = [f"{n:02x}{3 * n:02x}" for n in range(1, 19)]

pytestmark = pytest.mark.both_readings


async def remember_different_levels(rig):
    for n, output in enumerate(LEDS, 1):
        await rig.on(output, brightness=12 * n)
    await rig.off(LEDS)
    await rig.on("led1")
    await rig.off("led1")
    rig.traffic()


async def test_one_light_and_the_same_again(rig):
    await rig.on("led5", brightness=128)
    assert rig.traffic() == [["0520"]]
    await rig.on("led5", brightness=128)
    await rig.on("led5", brightness=127)
    assert rig.traffic() == []
    assert rig.state("led5").attributes["brightness"] == 127
    assert threading.current_thread() not in rig.device.threads


async def test_quick_write(rig):
    await rig.on(LEDS)
    assert rig.traffic() == [["0001"], ["013f"]]
    await rig.on(LEDS, brightness=85)
    assert rig.traffic() == [["0115"]]
    assert rig.codes() == [21] * 18
    await rig.off("led1")
    assert rig.traffic() == [["0000"], ["0100"]]
    assert rig.codes() == [0] + [21] * 17
    await rig.on("led1")
    assert rig.traffic() == [["0115"]], "quick write would cost more"


async def test_unused_outputs_are_never_driven(rig):
    await rig.options(outputs=LEDS[:17])
    assert rig.entity_id("led18") is None
    await rig.on(LEDS[:17])
    assert rig.codes() == [63] * 17 + [0]
    assert rig.cost() == (1, 51)
    await rig.off(LEDS[:17])
    assert rig.traffic() == [["0001"], ["0100"]]


@pytest.mark.parametrize("way", ["list", "area", "group", "nested", "deep", "scene"])
async def test_a_dispatch_is_one_transaction(hass, rig, way):
    await remember_different_levels(rig)
    ids = [rig.entity_id(output) for output in LEDS]
    area = ar.async_get(hass).async_create("Bench")
    for entity_id in ids:
        er.async_get(hass).async_update_entity(entity_id, area_id=area.id)
    groups = {
        "group": ids,
        "inner": ids[:6],
        "middle": ["light.inner", *ids[6:12]],
        "nested": ["light.middle", *ids[12:]],
        "shell": ["light.middle"],
        "deep": ["light.shell", *ids[12:]],
    }
    await add_groups(hass, groups)
    await async_setup_component(hass, "homeassistant", {})
    await async_setup_component(hass, "scene", {})
    await rig.rest()

    if way == "scene":
        entities = {
            entity_id: {"state": "on", "brightness": 12 * n, "effect": "off"}
            for n, entity_id in enumerate(ids, 1)
        }
        call = ("scene", "apply", {"entities": entities})
    else:
        targets = {"list": {"entity_id": ids}, "area": {"area_id": area.id}}
        call = ("light", "turn_on", targets.get(way, {"entity_id": f"light.{way}"}))
    await hass.services.async_call(*call, blocking=True)
    assert rig.traffic() == [DIFFERENT]


async def add_groups(hass, groups):
    for name, members in groups.items():
        entry = MockConfigEntry(
            domain="group",
            title=name,
            options={"group_type": "light", "name": name, "entities": members},
        )
        entry.add_to_hass(hass)
        assert await hass.config_entries.async_setup(entry.entry_id)
    await hass.async_block_till_done()


@pytest.mark.parametrize("profile", PROFILES)
async def test_every_kind_of_adapter(bench, profile):
    rig = await bench.add(device=bench.adapter(profile=profile))
    await remember_different_levels(rig)
    await rig.on(LEDS)
    combines = profile in ("bcm2835", "designware", "rk3x")
    assert rig.traffic() == ([DIFFERENT] if combines else [[m] for m in DIFFERENT])
    assert rig.codes() == list(range(3, 55, 3))


async def test_single_writes_option(rig):
    await rig.options(single_writes=True)
    await rig.on(["led1", "led2"])
    assert rig.traffic() == [["013f"], ["023f"]]


@pytest.mark.parametrize(
    "effect", ["blink", "blink_short", "blink_slow", "blink_short_slow"]
)
async def test_blinking_is_free(rig, clock, effect):
    await rig.on(LEDS[:5], effect=effect)
    await clock.advance(11)
    rig.traffic()
    clock.wakeups = 0
    await clock.advance(45)
    assert rig.traffic() == []
    assert clock.wakeups == 0


@pytest.mark.parametrize("lights", [1, 7, 18])
@pytest.mark.parametrize(
    ("effect", "half_cycle", "up", "down"),
    [
        ("gradation_fast", 0.41, "1303", "1302"),
        ("gradation", 0.82, "1305", "1304"),
        ("gradation_slow", 1.64, "1307", "1306"),
    ],
)
async def test_gradation_costs_one_write_per_half_cycle(
    rig, clock, lights, effect, half_cycle, up, down
):
    await rig.on(LEDS[:lights], effect=effect)
    rig.traffic()
    await clock.advance(10.5 * half_cycle)
    assert rig.traffic() == [[down], [up]] * 5
    assert rig.chip.gambles == 0


async def test_a_burst_collapses_while_a_write_is_in_flight(rig, clock):
    rig.device.gate.clear()
    first = asyncio.create_task(rig.on("led1", brightness=4))
    await clock.idle()
    burst = []
    for brightness in range(5, 86):
        burst.append(asyncio.create_task(rig.on("led1", brightness=brightness)))
        await clock.idle()
    assert rig.state("led1").state == "off", "nothing is acknowledged yet"
    assert not any(call.done() for call in (first, *burst))
    rig.device.gate.set()
    await asyncio.gather(first, *burst)
    assert rig.traffic() == [["0101"], ["0115"]]


async def test_commands_in_one_batch_add_up(rig):
    await asyncio.gather(
        rig.on("led1", brightness=85, effect="blink"), rig.off("led1"), rig.on("led1")
    )
    assert rig.traffic() == [["0115"]]


async def test_a_steady_stream_cannot_hold_back_the_write(rig, clock):
    calls = []
    for n in range(200):
        calls.append(asyncio.create_task(rig.on("led1", brightness=n + 1)))
        await asyncio.sleep(0)
    await asyncio.gather(*calls)
    assert len(rig.traffic()) > 1
    assert rig.state("led1").attributes["brightness"] == 200


async def test_a_cancelled_call_does_not_cancel_its_batch(rig, clock):
    rig.device.gate.clear()
    calls = [asyncio.create_task(rig.on(output)) for output in ("led1", "led2")]
    await clock.idle()
    calls[0].cancel()
    rig.device.gate.set()
    await calls[1]
    assert rig.codes(1, 2) == [63, 63]
    assert rig.state("led1").state == "on"
