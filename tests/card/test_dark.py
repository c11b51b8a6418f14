"""What the card is told of lights that the dimmer or standby keeps dark."""


def hidden_alerts(card):
    return {alert["id"]: alert["hidden_by"] for alert in card.picture["alerts"]}


async def test_a_dimmer_at_0_hides_all_but_what_ignores_it(rig, card):
    await rig.switch("Fan", "led5", drive="pull_down")
    await rig.on("Fan")
    await rig.on("led1", effect="blink")
    await rig.alert("led2", alert_id="mail")
    await rig.alert("led3", alert_id="leak", effect="off", ignore_dimmer=True)
    await rig.alert("led3", alert_id="bell", priority=90)
    await card.subscribe()
    await card.look()
    assert card.picture["hidden"] == {}

    await rig.call("set_value", "dimmer", value=0)
    await card.look()
    assert rig.codes(1, 2, 3) == [0, 0, 63]
    assert card.picture["hidden"] == {
        rig.entity_id("led1"): "dimmer",
        rig.entity_id("led2"): "dimmer",
    }
    assert hidden_alerts(card) == {"mail": "dimmer", "bell": "dimmer", "leak": None}


async def test_standby_hides_everything(rig, card):
    await rig.alert("led3", alert_id="leak", ignore_dimmer=True)
    await card.subscribe()
    await rig.on("standby")
    await card.look()
    assert card.picture["hidden"] == {rig.entity_id("led3"): "standby"}
    assert hidden_alerts(card) == {"leak": "standby"}
