"""The options form."""

import pytest

from homeassistant.config_entries import ConfigEntryState
from homeassistant.data_entry_flow import FlowResultType
from tests.support.bench import LEDS
from tests.support.forms import as_shown, error_text, open_sections


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"limits": {"cam": 200}}, "would deliver 367.41 mA, and it is rated for 300"),
        (
            {"limits": {"main": 32}},
            "32 mA is too much for MAIN, whose pins are rated for 31",
        ),
        ({"limits": {"cam": 20}}, "lowest step needs 26.66 mA"),
        ({"limits": {"cam": "nan"}}, "would never light CAM"),
        ({"circuit": {"main_leds": 2.5}}, "2.5 is not valid"),
        ({"refresh_interval": 0.001}, "is not valid"),
        ({"outputs": []}, "at least one output"),
    ],
)
async def test_option_refusals(bench, options, message):
    rig = await bench.add("ltc3209_1")
    before = dict(rig.entry.options)
    assert message in error_text(await rig.options(**options), "options")
    assert rig.entry.options == before


@pytest.mark.parametrize(
    ("options", "opened"),
    [
        ({"limits": {"red": 0.1}}, ["limits"]),
        ({"limits": {"red": 101}}, ["limits"]),
        ({"circuit": {"r_rgb": 1}}, ["circuit"]),
        ({"outputs": []}, []),
    ],
)
async def test_a_refusal_keeps_its_section_open(bench, options, opened):
    rig = await bench.add("ltc3206")
    form = await rig.options(**options)
    assert open_sections(form) == opened
    reason = error_text(form, "options")
    assert form["description_placeholders"]["refusal"] == f" ⚠️ {reason}"
    shown = as_shown(form["data_schema"])
    for key in opened:
        assert options[key].items() <= shown[key].items()


async def test_one_limit_for_all_outputs(rig):
    await rig.on(LEDS)
    await rig.options(limits={"all": 5, "led2": 10})
    assert 9.7 < rig.milliamps("led2") <= 10
    assert all(4.7 < rig.milliamps(led) <= 5 for led in LEDS if led != "led2")
    form = await rig.options(limits={"all": 0.1})
    assert "0.1 mA would never light" in error_text(form, "options")


async def test_only_the_ltc3220_has_timer_and_quick_write_options(hass, bench, rig):
    keys = ("hardware_effects", "quick_write")
    await rig.options()
    assert [rig.entry.options[key] for key in keys] == [True, True]
    await rig.options(hardware_effects=False)
    await rig.options(dimming="perceptual")
    assert [rig.entry.options[key] for key in keys] == [False, True]
    other = await bench.add("ltc3206", rig.device)
    form = await hass.config_entries.options.async_init(other.entry.entry_id)
    assert not as_shown(form["data_schema"]).keys() & keys


async def test_current_can_be_traded_between_outputs(bench):
    rig = await bench.add("ltc3209_1")
    await rig.on(["main", "cam", "aux"])
    result = await rig.options(limits={"main": 10, "cam": 220})
    assert result["type"] is FlowResultType.CREATE_ENTRY
    assert 9.9 < rig.milliamps("main") <= 10
    assert rig.milliamps("cam") == pytest.approx(213.3, abs=0.1)
    await rig.options(dimming="perceptual")
    assert rig.milliamps("main") <= 10, "limits outlast other changes"
    await rig.options(limits={})
    assert rig.milliamps("cam") == pytest.approx(106.6, abs=0.1)


async def test_changing_one_part_of_the_circuit_keeps_the_rest(bench):
    rig = await bench.add("ltc3209_1", circuit={"r_ref": 20})
    await rig.options(circuit={"camhl_wired": True})
    await rig.on("main")
    assert 30.8 < rig.milliamps("main") <= 31


async def test_unsafe_stored_options_are_never_written(hass, bench):
    rig = await bench.add("ltc3209_1")
    hass.config_entries.async_update_entry(rig.entry, options={"limits": {"cam": 400}})
    await rig.clock.idle()
    assert rig.entry.state is ConfigEntryState.SETUP_ERROR
    assert "rated for 300 mA" in rig.entry.reason
    assert rig.traffic() == []
    await rig.options(limits={})
    assert rig.entry.state is ConfigEntryState.LOADED


async def test_an_aux_switch_cannot_have_a_lowered_limit(bench):
    rig = await bench.add("ltc3209_1")
    await rig.switch("Fan", "aux")
    form = await rig.options(limits={"aux": 5})
    assert "AUX passes up to 14 mA" in error_text(form, "options")
    await rig.options(limits={"aux": 14})
    await rig.on("Fan")
    assert rig.chip.registers[2] & 3 == 3
