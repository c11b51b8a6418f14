"""Adding and reconfiguring a chip."""

import errno
import sys
from unittest.mock import patch

import pytest

from homeassistant.config_entries import ConfigEntryState
from homeassistant.data_entry_flow import FlowResultType
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.requirements import RequirementsNotFound
from tests.support.bench import ENC, ENM, MODELS, RST, Rig
from tests.support.fake_i2c import PROFILES
from tests.support.forms import STRINGS, error_text, labels, suggested


async def try_bus(bench, typed, model="ltc3220", **fields):
    return await bench.submit(await bench.start_flow(model), {"bus": typed, **fields})


async def try_lines(bench, **fields):
    form = await bench.start_flow("ltc3210_1")
    return await bench.submit(form, {"gpio_chip": "0", "enm_line": ENM} | fields)


async def test_buses_are_listed_by_name(bench, host):
    bench.adapter(10, name="CP2112 SMBus Bridge on hidraw0", place="usb1/1-2")
    bench.adapter(2)
    form = await bench.start_flow()
    assert (form["step_id"], form["errors"]) == ("i2c", None)
    assert labels(form, "bus") == [
        f"bcm2835 (i2c@7e804000) ({host.dev}/i2c-2)",
        f"CP2112 SMBus Bridge ({host.dev}/i2c-10)",
        "Simulator",
    ]
    assert bench.i2c.opened == []


@pytest.mark.parametrize(
    "typed",
    [
        *("1", " 01 ", "i2c-1", "I2C-1", "i2c1", "i2c 1", "/dev/i2c-1", "dev/i2c-1/"),
        *('"/dev/i2c-1"', "\u00a0/dev/i2c-1\n", "\ufeff1", "\uff11", "i2c\u20131"),
        *("{dev}/i2c-1 ", "{dev}/leds", "{dev}/../dev//i2c-1"),
    ],
)
async def test_spellings_of_one_bus(bench, host, typed):
    bench.wire()
    (host.dev / "leds").symlink_to("i2c-1")
    result = await try_bus(bench, typed.format(dev=host.dev))
    assert result["data"]["bus"] == f"{host.dev}/i2c-1"
    again = await try_bus(bench, "1")
    assert again["reason"] == "already_configured"


@pytest.mark.parametrize(
    "typed",
    ["", "-1", "1.5", "watchdog", "{dev}/../i2c-1", "{dev}/out", "a\0b", "9" * 5000],
)
async def test_only_an_i2c_node_under_dev_is_opened(bench, host, typed):
    (host.dev / "watchdog").touch()
    (host.dev.parent / "i2c-1").touch()
    (host.dev / "out").symlink_to(host.dev.parent / "i2c-1")
    form = await try_bus(bench, typed.format(dev=host.dev))
    assert "is not an I²C bus" in error_text(form)
    assert bench.i2c.opened == []


async def test_no_buses_is_explained_without_an_error(bench):
    form = await bench.start_flow()
    assert (form["step_id"], form["errors"]) == ("i2c", None)
    assert "no_buses" in form["data_schema"].schema
    text = STRINGS["config"]["step"]["i2c"]["sections"]["no_buses"]["description"]
    assert "dtparam=i2c_arm=on" in text
    assert "ESPHome" in text
    result = await bench.submit(form, {"bus": "simulator", "no_buses": {}})
    assert result["data"] == {"model": "ltc3220", "bus": "simulator"}

    bench.adapter()
    assert "no_buses" not in (await bench.start_flow())["data_schema"].schema


@pytest.mark.parametrize(
    ("adapter", "message"),
    [
        ({"open_error": errno.ENOENT}, "i2c-1 does not exist"),
        ({"open_error": errno.ENODEV}, "i2c-1 does not exist"),
        ({"open_error": errno.EACCES}, "may not open"),
        ({"open_error": errno.EPERM}, "may not open"),
        ({"owned": {0x1C}}, "A kernel driver owns address 0x1C"),
        ({"readable": {0x1C}}, "answers reads"),
        ({"nack": errno.EAGAIN}, "Resource temporarily unavailable"),
        ({"faults": [(errno.EREMOTEIO, 0)]}, "Nothing answers at 0x1C"),
    ],
)
async def test_each_fault_has_a_message_and_can_be_mended(bench, adapter, message):
    rig = bench.wire(device=bench.adapter(**adapter))
    form = await try_bus(bench, "1")
    assert message in error_text(form)
    assert suggested(form, "bus") == "1"
    assert rig.traffic() == []
    assert not bench.i2c.descriptors

    bench.host.unplug(rig.device)
    bench.wire()
    assert (await bench.submit(form, {"bus": "1"}))[
        "type"
    ] is FlowResultType.CREATE_ENTRY


@pytest.mark.parametrize("profile", PROFILES)
async def test_the_check_changes_nothing(bench, profile):
    adapter = bench.adapter(profile=profile)
    assert "Nothing answers" in error_text(await try_bus(bench, "1", "ltc3206"))
    rig = bench.wire("ltc3206", adapter)
    rig.chip.write([[b"\x10\x20\x30"]])
    assert (await try_bus(bench, "1", "ltc3206"))["step_id"] == "circuit"
    assert rig.traffic() in ([[""]], [["00"]])
    assert rig.chip.registers == b"\x10\x20\x30"


async def test_only_the_read_check_can_be_overridden(bench):
    rig = bench.wire(device=bench.adapter(readable={0x1C}))
    form = await try_bus(bench, "1")
    rig.device.owned.add(0x1C)
    form = await bench.submit(form, {"bus": "1", "ignore_reads": True})
    assert form["errors"] == {"base": "address_busy"}
    rig.device.owned.clear()
    result = await bench.submit(form, {"bus": "1", "ignore_reads": True})
    assert result["result"].state is ConfigEntryState.LOADED


async def test_chips_share_a_bus_but_not_an_address(bench):
    rig = await bench.add("ltc3209_1")
    await bench.add("ltc3220", rig.device)
    await bench.add("ltc3220_1", rig.device)
    assert (await try_bus(bench, "1", "ltc3206"))["reason"] == "already_configured"


async def test_two_flows_cannot_add_one_chip(bench):
    bench.wire("ltc3206")
    forms = [await try_bus(bench, "1", "ltc3206") for _ in range(2)]
    assert (await bench.submit(forms[0], {}))["type"] is FlowResultType.CREATE_ENTRY
    assert (await bench.submit(forms[1], {}))["reason"] == "already_configured"


@pytest.mark.parametrize("model", MODELS)
async def test_the_simulator_needs_no_hardware(hass, bench, model):
    fields = {"bus": " Simulator"}
    if model == "ltc3210_1":
        fields = {"gpio_chip": "simulator", "enm_line": 0, "enc_line": 1}
    titles = []
    for _ in range(3):
        result = await bench.submit(await bench.start_flow(model), fields)
        if result["type"] is FlowResultType.FORM:
            result = await bench.submit(result, {})
        titles.append(result["title"])
    assert titles[1:] == [f"{titles[0]} 2", f"{titles[0]} 3"]

    port = result["result"].runtime_data.player.writer.port
    rig = Rig(bench, model, port.chip, None)
    rig.entry = result["result"]
    output = "led1" if "3220" in model else "main"
    await rig.on(output)
    await rig.reload()
    assert rig.milliamps(output) >= 20
    assert bench.i2c.opened == []


async def test_a_resistor_that_is_too_small(bench):
    bench.wire("ltc3206")
    form = await bench.submit(await try_bus(bench, "1", "ltc3206"), {"r_rgb": 2})
    assert "RED peaks at 120 mA, and its pins are rated for 100 mA" in error_text(form)
    form = await bench.submit(form, {"r_rgb": "nan"})
    assert "nan is not valid" in error_text(form)


async def test_gpio_chips_are_listed_by_label(bench, host):
    bench.gpio_chip()
    (host.dev / "gpiochip4").symlink_to("gpiochip0")
    form = await bench.start_flow("ltc3210_1")
    assert labels(form, "gpio_chip") == [
        f"pinctrl-bcm2711 ({host.dev}/gpiochip0)",
        "Simulator",
    ]


@pytest.mark.parametrize(
    ("chip", "fields", "message"),
    [
        ({"consumers": {ENM: "w1"}}, {}, "Line 17 of"),
        ({}, {"enc_line": 58}, "has no line 58. Its lines are 0 to 57"),
        ({}, {"enc_line": ENM}, "need different lines"),
        ({}, {"enc_line": 1.5}, "1.5 is not valid"),
        ({}, {"gpio_chip": "7"}, "gpiochip7 does not exist"),
        ({}, {"gpio_chip": "/dev/mem"}, "is not a GPIO chip"),
        ({"open_error": errno.EACCES}, {}, "may not open"),
        ({"open_error": errno.ENODEV}, {}, "does not exist"),
    ],
)
async def test_gpio_faults(bench, chip, fields, message):
    gpio_chip = bench.gpio_chip(**chip)
    assert message in error_text(await try_lines(bench, **fields))
    assert gpio_chip.edges == []


async def test_gpiod_cannot_be_installed(hass, bench, monkeypatch):
    bench.gpio_chip()
    hass.config.skip_pip = False
    monkeypatch.setitem(sys.modules, "gpiod", None)
    with patch(
        "custom_components.ltc32xx.wiring.port.async_process_requirements",
        side_effect=RequirementsNotFound("ltc32xx", ["gpiod"]),
    ) as install:
        assert "could not be installed" in error_text(await try_lines(bench))
    assert install.call_args.args[2] == ["gpiod>=2.2.1"]


async def test_lines_cannot_be_added_twice(bench):
    await bench.add("ltc3210_1")
    assert (await try_lines(bench, enc_line=ENC))["reason"] == "already_configured"
    assert "Line 27 of" in error_text(await try_lines(bench, enm_line=ENC))


@pytest.mark.parametrize(
    ("bus", "reset", "message"),
    [
        ("1", {"reset_line": RST}, "Fill in both"),
        ("1", {"gpio_chip": "0"}, "Fill in both"),
        ("1", {"gpio_chip": "simulator", "reset_line": RST}, "is not a GPIO chip"),
        ("simulator", {"gpio_chip": "0", "reset_line": RST}, "has no reset line"),
    ],
)
async def test_reset_line_faults(bench, bus, reset, message):
    bench.wire()
    assert message in error_text(await try_bus(bench, bus, reset=reset))


async def test_a_chip_held_in_reset_is_found(bench):
    rig = bench.wire()
    chips = rig.device.chips
    chips.clear()
    bench.gpio_chip().wires[RST] = lambda high: (
        chips.update({0x1C: rig.chip}) if high else chips.clear()
    )
    result = await try_bus(bench, "1", reset={"gpio_chip": "0", "reset_line": RST})
    assert result["result"].state is ConfigEntryState.LOADED


async def test_reconfiguring_keeps_entities_and_state(hass, bench):
    rig = await bench.add()
    await rig.on("led1", brightness=85)
    registry = er.async_get(hass)
    before = registry.async_update_entity(rig.entity_id("led1"), name="Status")
    moved = bench.wire(device=bench.adapter(3, name="other", place="other"))
    result = await rig.reconfigure({"bus": "3"})
    assert result["reason"] == "reconfigure_successful"
    assert registry.async_get(before.entity_id).id == before.id
    assert rig.state("led1").name.endswith("Status")
    assert moved.chip.code(1) == 21


async def test_reconfiguring_lines_that_the_entry_holds(bench):
    rig = await bench.add("ltc3210_1")
    await rig.combine("Torch", "single", outputs=["cam"])
    form = await rig.reconfigure({"gpio_chip": "0", "enm_line": ENM})
    assert "“Torch” needs CAM" in error_text(form)
    bench.hass.config_entries.async_remove_subentry(rig.entry, rig.subentry_id("Torch"))
    await rig.rest()
    await bench.submit(form, {"gpio_chip": "0", "enm_line": ENM})
    assert rig.entity_id("cam") is None
    assert rig.device.consumers == {ENM: "ltc32xx"}


async def test_an_unplugged_chip_does_not_block_its_bus_number(bench):
    gone = await bench.add()
    bench.host.unplug(gone.device)
    rig = await bench.add(device=bench.adapter(1, name="CP2112", place="usb1/1-1"))
    await rig.on("led1")
    assert (rig.chip.code(1), gone.chip.code(1)) == (63, 0)


def wired_at(hass, entry):
    (device, *_) = dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id)
    return device.hw_version


async def test_a_second_chip_gets_a_number(bench):
    first = await bench.add()
    adapter = bench.adapter(3, name="b", place="b")
    second = await bench.add(device=adapter, fields={"layout": "rgb6"})
    assert (first.entry.title, second.entry.title) == ("LTC3220", "LTC3220 2")
    assert second.entity_id("LTC3220 2 RGB 1") == "light.ltc3220_2_rgb_1"
    await second.reconfigure({"bus": "simulator"})
    assert second.entry.title == "LTC3220 2"


async def test_a_title_that_names_the_bus_follows_the_chip(hass, bench):
    second = await bench.add(device=bench.adapter(3, name="b", place="b"))
    hass.config_entries.async_update_entry(second.entry, title="LTC3220 (i2c-3)")
    await second.rest()
    entity_id = second.entity_id("led1")

    bench.wire(device=bench.adapter(4, name="c", place="c"))
    await second.reconfigure({"bus": "4"})
    assert (second.entry.title, second.entity_id("led1")) == (
        "LTC3220 (i2c-4)",
        entity_id,
    )
    hass.config_entries.async_update_entry(second.entry, title="Porch")
    await second.reconfigure({"bus": "3"})
    assert second.entry.title == "Porch"


async def test_the_device_says_where_the_chip_is(hass, bench):
    rig, strobed = await bench.add("ltc3220_1"), await bench.add("ltc3210_1")
    assert wired_at(hass, rig.entry) == "i2c-1, 0x1D"
    assert wired_at(hass, strobed.entry) == "gpiochip0, GPIO 17 + 27"
    await rig.reconfigure({"bus": "simulator"})
    assert wired_at(hass, rig.entry) == "Simulator"


@pytest.mark.parametrize(
    ("layout", "names", "green_pins"),
    [
        (
            "typical",
            ["Main", "RGB 1", "RGB 2", "RGB 3", "RGB 4"],
            [1, 2, 3, 4, 5, 6, 8, 11, 14, 17],
        ),
        ("rgb6", [f"RGB {n}" for n in range(1, 7)], [2, 5, 8, 11, 14, 17]),
        ("row18", ["Row"], range(1, 19)),
        ("rgb_row6", ["Row"], [2, 5, 8, 11, 14, 17]),
    ],
)
async def test_layouts(hass, bench, layout, names, green_pins):
    rig = await bench.add(fields={"layout": layout})
    titles = [subentry.title for subentry in rig.entry.subentries.values()]
    assert titles == [f"LTC3220 {name}" for name in names]
    assert len(hass.states.async_all("light")) == len(names)
    assert "layout" not in rig.entry.data
    await rig.on(titles, rgb_color=(0, 255, 0))
    assert rig.codes() == [63 * (pin in green_pins) for pin in range(1, 19)]


@pytest.mark.parametrize("model", ["ltc3220", "ltc3220_1", "ltc3209_1", "ltc3206"])
async def test_only_a_new_ltc3220_has_a_layout(hass, bench, model):
    form = await bench.start_flow(model)
    assert ("layout" in form["data_schema"].schema) == ("3220" in model)
    rig = await bench.add(model)
    assert len(rig.entry.subentries) == (model == "ltc3206")
    context = {"source": "reconfigure", "entry_id": rig.entry.entry_id}
    form = await hass.config_entries.flow.async_init("ltc32xx", context=context)
    assert "layout" not in form["data_schema"].schema
