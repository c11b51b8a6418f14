"""The `status` attribute of a light."""

from tests.support.rules import CELLAR, KITCHEN, add_status, is_on, report


async def test_it_names_the_highest_active_status_even_under_an_alert(rig):
    def status():
        return rig.state("led1").attributes["status"]

    for name, sensor, priority in (("Home", CELLAR, 10), ("Guests", KITCHEN, 60)):
        await report(rig, sensor, "off")
        await add_status(rig, is_on(sensor), name=name, priority=priority)
    assert status() is None
    await report(rig, KITCHEN, "on")
    await report(rig, CELLAR, "on")
    assert (status(), rig.chip.code(1)) == ("Guests", 63)
    await rig.alert("led1", alert_id="dark", effect="off", brightness=0)
    await report(rig, KITCHEN, "off")
    assert (status(), rig.chip.code(1)) == ("Home", 0)
    assert rig.state("led1").attributes["alerts"] == ["dark"]
    await report(rig, CELLAR, "off")
    assert status() is None
