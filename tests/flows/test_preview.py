"""The outputs that an open form has chosen light up."""

import pytest

from tests.support.bench import LEDS
from tests.support.preview import Dialog

ROLES = {"blue": "led1", "red": "led7", "green": "led4"}


@pytest.fixture
async def dialog(hass, hass_ws_client, rig):
    dialog = Dialog(await hass_ws_client(hass), rig)
    await dialog.open("light", {"name": "New", "kind": "rgb"})
    yield dialog
    await dialog.client.close()


async def test_roles_light_in_order_and_are_named(dialog):
    await dialog.choose(**ROLES)
    assert await dialog.turns(5, 1) == [[7], [4], [1], [], [7]]
    await dialog.choose(outputs=["led2", "led3"])
    assert dialog.names[:5] == ["LED 7", "LED 4", "LED 1", "…", "LED 7"]
    assert await dialog.turns(3, 1) == [[2, 3], [], [2, 3]]


@pytest.mark.parametrize(
    ("fields", "order"),
    [
        ({"outputs": ["led3", "led1", "led2"]}, [3, 1, 2]),
        ({"outputs": LEDS[:3], "reverse": True}, [3, 2, 1]),
        ({"outputs": ["led2", "all"]}, [2, 1, *range(3, 19)]),
        ({}, [*range(1, 19)]),
        ({"outputs": LEDS[:4], "kind": "rgb", "color_order": ""}, [1, 2, 3, 4]),
        (
            {"outputs": LEDS[:6], "kind": "rgb", "color_order": "gbr", "reverse": True},
            [6, 4, 5, 3, 1, 2],
        ),
        ({"outputs": [{}, "led19", "led2"], "color_order": []}, [2]),
        ({"outputs": "led1", "red": []}, []),
    ],
)
async def test_a_row_lights_from_first_to_last(dialog, fields, order):
    await dialog.open("row")
    assert (await dialog.choose(**fields))["success"]
    assert await dialog.turns(len(order) + 1, 0.5) == [*([n] for n in order), []]


async def test_switches_unused_outputs_and_limits_are_respected(rig, dialog):
    await rig.switch("Fan", "led1")
    await rig.options(outputs=[LEDS[0], *LEDS[2:]], limits={"led3": 5})
    await dialog.choose(outputs=LEDS[:3])
    assert rig.chip.registers[1:3] == [0, 0]
    assert 4.7 < rig.milliamps("led3") <= 5


@pytest.mark.parametrize(
    "how", ["unsubscribe", "cancel", "submit", "disconnect", "reload", "unload"]
)
async def test_it_ends_however_the_form_closes(hass, rig, dialog, how):
    flows = hass.config_entries.subentries
    await rig.on("led4", brightness=85)
    before = rig.codes()
    reply = await dialog.choose(**ROLES)
    assert rig.codes(7, 4) == [63, 1]
    if how == "unsubscribe":
        await dialog.send(type="unsubscribe_events", subscription=reply["id"])
    elif how == "cancel":
        flows.async_abort(dialog.flow_id)
    elif how == "submit":
        others = {"red": "led10", "green": "led11", "blue": "led12"}
        await flows.async_configure(dialog.flow_id, others)
    elif how == "disconnect":
        await dialog.client.close()
    elif how == "reload":
        await rig.reload()
    else:
        await rig.leave("unload")
    await rig.clock.advance(0.2)
    assert await rig.watch(4, rig.codes, step=0.5) == [before] * 8


async def test_a_late_unsubscribe_leaves_the_next_preview_running(dialog):
    first = await dialog.choose(red="led1")
    await dialog.choose(red="led2")
    await dialog.send(type="unsubscribe_events", subscription=first["id"])
    assert await dialog.turns(3, 1) == [[2], [], [2]]


async def test_it_needs_an_administrator_and_an_open_form(
    hass, hass_admin_user, dialog
):
    hass.config_entries.subentries.async_abort(dialog.flow_id)
    assert (await dialog.choose(**ROLES))["error"]["code"] == "not_found"
    await dialog.open("row")
    hass_admin_user.groups = []
    assert (await dialog.choose(outputs=LEDS))["error"]["code"] == "unauthorized"
    assert not any(dialog.rig.codes())


NOT_SHOWING = "Not showing on the board"


@pytest.mark.parametrize("kind", ["row", "alert"])
@pytest.mark.parametrize("cause", ["standby", "dimmer", "alarm", "outage"])
async def test_the_form_names_nothing_that_is_not_lit(rig, dialog, kind, cause):
    await dialog.open(kind)
    await dialog.choose(outputs=LEDS[:2], lights=[rig.entity_id("led1")])
    assert NOT_SHOWING not in await dialog.captions(2)
    if cause == "standby":
        await rig.on("standby")
    elif cause == "dimmer":
        await rig.call("set_value", "dimmer", value=0)
    elif cause == "alarm":
        await rig.alert("led9")
    else:
        rig.device.chips.clear()
        await rig.clock.advance(70)
    assert (await dialog.captions(3))[-1] == NOT_SHOWING
    assert await dialog.captions(3) == []
