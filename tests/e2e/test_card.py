"""The dashboard card."""

from contextlib import contextmanager
import json
import re

from playwright.sync_api import expect
import pytest

from .github import ROOT
from .looking import eventually, glow, listed, lit_leds, pin, show_with_options, tile

PHONE = {"width": 360, "height": 480}


def brightness(home, light):
    def percent():
        attributes = home.api(f"states/{light}")["attributes"]
        return round((attributes["brightness"] or 0) / 2.55)

    return percent


def centre(element):
    element.hover()
    box = element.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


@contextmanager
def in_an_instant(page):
    """Stop the page's clock: on a busy machine a press would become a hold."""
    page.clock.install(time=0)
    page.clock.pause_at(30)
    yield
    page.clock.resume()


def swipe(page, start, right=0, down=0):
    """Move a finger, through the browser's own choice between scrolling and us."""
    x, y = start
    screen = page.context.new_cdp_session(page)
    screen.send("Emulation.setTouchEmulationEnabled", {"enabled": True})
    with in_an_instant(page):
        for step in range(11):
            point = {"x": x + right * step / 10, "y": y + down * step / 10}
            touch = {"type": "touchMove" if step else "touchStart"}
            screen.send("Input.dispatchTouchEvent", touch | {"touchPoints": [point]})
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def reload(page):
    """Wait for the card first: the login's redirect would abort an earlier reload."""
    expect(page.locator("ltc32xx-card").first).to_be_attached()
    page.reload()


def saved_cards(home):
    return home.command("lovelace/config", url_path="led-boards")["views"][0]["cards"]


def test_the_card_appears_on_every_cold_load(chip, visit, outside_requests):
    for _ in range(20):
        expect(tile(visit(), "LED 18")).to_be_visible()
    assert outside_requests == []


def test_tap_hold_and_keyboard(home, chip, visit):
    page = visit()
    tile(page, "LED 4").click()
    eventually(pin(home, chip, 4), 20)
    expect(tile(page, "LED 4")).to_have_attribute("aria-pressed", "true")
    page.keyboard.press("Tab")
    page.keyboard.press("Space")
    eventually(glow(page, "LED 5"), True)
    page.keyboard.press("Shift+Enter")
    expect(page.locator("ha-more-info-dialog").get_by_role("slider")).to_be_visible()
    assert pin(home, chip, 5)() == 20


def test_dimming_with_the_mouse_and_the_arrow_keys(home, chip, visit):
    page, percent = visit(), brightness(home, "light.ltc3220_led_4")
    x, y = centre(tile(page, "LED 4"))
    with in_an_instant(page):
        page.mouse.down()
        page.mouse.move(x + 100, y, steps=5)
        expect(page.locator("ltc32xx-card .bubble:visible")).to_have_text("50%")
    eventually(pin(home, chip, 4), pytest.approx(10, abs=0.4))
    page.mouse.move(x - 100, y)
    page.mouse.up()
    eventually(percent, 1)

    tile(page, "LED 5").press("ArrowDown")
    tile(page, "LED 4").press("End")
    eventually(pin(home, chip, 4), 20)
    assert pin(home, chip, 5)() == 0
    page.mouse.move(x, y)
    with in_an_instant(page):
        page.mouse.down()
        page.mouse.move(x, y + 160, steps=2)
        page.mouse.up()
    eventually(percent, 20)
    for key in ("Up", "Right", "Right", "Left", "Down", "Up", "Up"):
        page.keyboard.press(f"Arrow{key}")
    eventually(percent, 35)


def test_a_finger_dims_across_and_scrolls_down(home, chip, visit):
    page = visit()
    page.set_viewport_size(PHONE)
    swipe(page, centre(tile(page, "Status")), right=120)
    eventually(brightness(home, "light.status"), 60)
    # The edge of the screen is nearer than a full drag.
    start = centre(tile(page, "LED 6"))
    swipe(page, start, right=348 - start[0])
    eventually(pin(home, chip, 6), 20)

    before = home.pins(chip)
    dimmer = page.get_by_role("slider", name="Dimmer")
    for element in (tile(page, "LED 9"), dimmer):
        # Finding the centre may scroll to either end, so go where there is room.
        start, top = centre(element), page.evaluate("scrollY")
        swipe(page, start, right=20, down=40 if top else -100)
        eventually(lambda top=top: page.evaluate("scrollY") != top, True)
    # Whatever the swipes had sent would arrive before this.
    tile(page, "LED 4").press("Enter")
    eventually(lambda: home.pins(chip), before | {"ULED4": 20})


def test_a_blinking_light_looks_on_while_it_is_dark(home, chip, visit):
    home.call("light.turn_on", "light.status", effect="blink_short_slow")
    page = visit()
    expect(tile(page, "Status")).to_contain_text("Short, slow blink")
    eventually(glow(page, "Status"), False)
    expect(tile(page, "Status").locator(".bar")).not_to_have_css("opacity", "0")
    expect(tile(page, "LED 4").locator(".bar")).to_have_css("opacity", "0")


def test_dismissing_an_alert_uncovers_the_next(home, chip, visit):
    page, alarm = visit(), "<img src=x>"
    both = ["light.ltc3220_led_4", "light.ltc3220_led_5"]
    home.call("ltc32xx.alert", both[0], alert_id="mail", effect="off", priority=1)
    home.call("ltc32xx.alert", both, alert_id=alarm)
    expect(tile(page, "LED 4")).to_contain_text(alarm)
    tile(page, f"Dismiss alert: {alarm}").click()
    expect(tile(page, "LED 5")).to_contain_text("Off")
    expect(tile(page, "LED 4")).to_contain_text("Mail")
    assert (pin(home, chip, 4)(), pin(home, chip, 5)()) == (20, 0)
    tile(page, "Dismiss alert: Mail").click()
    eventually(pin(home, chip, 4), 0)
    expect(listed(page)).to_have_count(0)


def test_the_list_of_alerts_by_keyboard(home, chip, visit):
    both = ["light.status", "light.ltc3220_led_4"]
    home.call("ltc32xx.alert", both, alert_id="door", effect="off")
    home.call("ltc32xx.alert", both[0], alert_id="<b>", color_name="red", priority=90)
    home.call("ltc32xx.alert", both[0], alert_id="mail", priority=1)
    page = visit()
    expect(listed(page)).to_have_text(["<b>", "Door", "Mail"])
    expect(listed(page, ".lights")).to_have_text(["Status", "Status, LED 4", "Status"])
    expect(listed(page, ".note")).to_have_text(["", "", "· Beneath another alert"])
    expect(listed(page, "ha-relative-time").first).to_have_text(re.compile("ago|Now"))
    red = re.compile(r"rgb\(255, 0, 0\)")
    expect(listed(page, ".swatch").first).to_have_css("background-image", red)

    tile(page, "Dismiss alert: Mail").focus()
    home.call("ltc32xx.alert", both[0], alert_id="mail", priority=60)
    expect(listed(page)).to_have_text(["<b>", "Mail", "Door"])
    expect(tile(page, "Dismiss alert: Mail")).to_be_focused()
    page.keyboard.down("Enter")
    expect(tile(page, "Dismiss alert: Door")).to_be_focused()
    # The key is still held, and repeats.
    page.keyboard.down("Enter")
    page.keyboard.up("Enter")
    home.call("ltc32xx.clear_alert", both, alert_id="<b>")
    expect(listed(page)).to_have_text(["Door"])
    assert pin(home, chip, 4)() == 20
    page.keyboard.press("Enter")
    eventually(pin(home, chip, 4), 0)
    expect(page.locator("ltc32xx-card ha-card")).to_be_focused()
    page.keyboard.press("Tab")
    expect(tile(page, "Status")).to_be_focused()


def test_a_double_click_dismisses_one_alert(home, chip, visit):
    for name in ("mail", "door"):
        home.call("ltc32xx.alert", "light.ltc3220_led_4", alert_id=name, effect="off")
    page = visit()
    tile(page, "Dismiss alert: Door").click()
    expect(listed(page)).to_have_text(["Mail"])
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)
    # Whatever the click had sent would arrive before this.
    tile(page, "LED 5").press("Enter")
    eventually(pin(home, chip, 5), 20)
    assert pin(home, chip, 4)() == 20


def test_an_alert_shields_the_light_beneath_it(home, chip, visit):
    home.call("ltc32xx.alert", "light.ltc3220_led_4")
    page = visit()
    expect(tile(page, "LED 4")).to_contain_text("Unnamed alert")
    tile(page, "LED 4").press("End")
    swipe(page, centre(tile(page, "LED 4")), right=60)
    tile(page, "LED 4").click()
    expect(page.locator("ha-more-info-dialog").get_by_role("slider")).to_be_visible()
    assert home.api("states/light.ltc3220_led_4")["state"] == "off"


def test_an_alert_that_has_been_seen_has_no_button(home, chip, visit):
    def as_dismissed(browser):
        leak = re.compile(r'("id":"leak"[^}]*"dismissed":)false')
        server = browser.connect_to_server()
        server.on_message(lambda message: browser.send(leak.sub(r"\1true", message)))

    home.call("ltc32xx.alert", "light.status", alert_id="leak", priority=90)
    home.call("ltc32xx.alert", "light.ltc3220_led_4", alert_id="mail")
    page = visit()
    page.route_web_socket("**/api/websocket", as_dismissed)
    reload(page)
    expect(listed(page)).to_have_text(["Mail", "Leak"])
    expect(listed(page, "> li").last).to_contain_text("Seen")
    expect(listed(page, ".action")).to_have_count(1)


@pytest.fixture
def unplugged(home, chip, tmp_path):
    """Restart with the chip on a bus that is not there, so that its set-up retries."""

    def move(old, new):
        home.stop()
        entries = home.folder / ".storage/core.config_entries"
        entries.write_text(entries.read_text().replace(f'"{old}"', f'"{new}"'))
        home.start()

    move("simulator", tmp_path / "i2c-1")
    yield
    move(tmp_path / "i2c-1", "simulator")


def test_dismissing_while_the_chip_is_away(home, unplugged, visit):
    home.call("ltc32xx.alert", "light.status", alert_id="leak")
    page = visit()
    expect(page.locator("ltc32xx-card").get_by_role("status")).to_have_text(
        "Unavailable"
    )
    home.call("ltc32xx.alert", "light.status", alert_id="mail", priority=1)
    expect(listed(page)).to_have_text(["Leak", "Mail"])
    expect(listed(page, ".lights")).to_have_text(["Status", "Status"])
    tile(page, "Dismiss alert: Leak").click()
    expect(listed(page)).to_have_text(["Mail"])


def test_a_gauge_says_its_fill_and_its_source(home, chip, visit):
    def measure(state):
        attributes = {"unit_of_measurement": "L"}
        home.api("states/sensor.tank", {"state": state, "attributes": attributes})

    measure(1300)
    rows = {"Tank": {"source": "sensor.tank", "maximum": 2000}, "Bar": {}}
    for first, (name, fields) in zip((4, 8), rows.items(), strict=True):
        outputs = [f"led{first + number}" for number in range(4)]
        row = {"name": name, "kind": "single", "outputs": outputs, **fields}
        home.flow("subentries/flow", [chip, "row"], row)
    home.wait_for_lights({"light.tank", "light.bar"})
    home.call("light.turn_on", ["light.tank", "light.bar"])
    page = visit()
    tank, bar = (tile(page, name).locator(".state") for name in rows)
    expect(tank).to_have_text("65% · 1,300 L")
    measure(2400)
    expect(tank).to_have_text("100% · 2,400 L")
    measure(2500)
    expect(tank).to_have_text("100% · 2,500 L")
    measure("unavailable")
    expect(tank).to_have_text("Unavailable")
    expect(bar).to_have_text("Brightness 100%")
    home.call("number.set_value", "number.bar_fill", value=40)
    expect(bar).to_have_text("40%")
    home.api("states/sensor.tank", method="DELETE")


def test_the_dimmer_and_standby(home, chip, visit):
    home.call("light.turn_on", "light.ltc3220_led_4")
    page = visit()
    dimmer = page.get_by_role("slider", name="Dimmer")
    dimmer.click()
    eventually(pin(home, chip, 4), pytest.approx(10, abs=0.4))
    dimmer.press("ArrowLeft")
    eventually(lambda: float(home.api("states/number.ltc3220_dimmer")["state"]), 45)
    home.call("number.set_value", "number.ltc3220_dimmer", value=100)
    expect(dimmer).to_have_attribute("aria-valuenow", "100")

    home.call("switch.turn_on", "switch.ltc3220_standby")
    tile(page, "Leave standby").click()
    eventually(pin(home, chip, 4), 20)


def test_a_row_is_one_line_at_any_width(home, chip, visit):
    for name, kind, first, last in (("Bar", "single", 4, 12), ("Ring", "rgb", 13, 18)):
        outputs = [f"led{number}" for number in range(first, last + 1)]
        fields = {"name": name, "kind": kind, "outputs": outputs}
        home.flow("subentries/flow", [chip, "row"], fields)
    home.wait_for_lights({"light.bar", "light.ring"})
    home.call("light.turn_on", "light.ring", rgb_color=[0, 0, 255])
    home.call("ltc32xx.alert", "light.bar", effect="off", fill=30)
    page = visit()
    page.set_viewport_size({"width": 180, "height": 480})
    # Otherwise the dashboard would rebuild its columns at some moment of the test.
    reload(page)
    bar, ring = (tile(page, name).locator(".led") for name in ("Bar", "Ring"))
    expect(ring).to_have_count(2)
    expect(ring.last).to_have_css("--color", "rgb(0,0,255)")
    eventually(lit_leds(page, "Bar"), [True] * 3 + [False] * 6)
    assert tile(page, "Bar").bounding_box()["width"] < 180
    boxes = bar.evaluate_all("leds => leds.map(led => led.getBoundingClientRect())")
    tops = [box["top"] for box in boxes]
    assert max(tops) - min(tops) < 1
    assert 0 < boxes[0]["left"] < boxes[-1]["right"] < 180


def test_options_and_their_refusal(home, chip, visit):
    lights = ["light.ltc3220_led_5", "light.gone", "light.ltc3220_led_4"]
    colours = {"color": "#00ff00", "colors": {lights[0]: "crimson"}}
    show_with_options(home, chip, entities=lights, hide_dimmer=True, **colours)
    home.call("light.turn_on", lights[2])
    card = (page := visit()).locator("ltc32xx-card")
    expect(card.locator(".name")).to_have_text(["LED 5", "LED 4"])
    eventually(glow(page, "LED 4"), True)
    expect(card.locator(".led").first).to_have_css("--color", "crimson")
    expect(card.locator(".led").last).to_have_css("--color", "#00ff00")
    expect(card.get_by_role("slider")).to_have_count(0)
    for option, value in (("entities", "light.a"), ("color", "url(x)"), ("colors", [])):
        with pytest.raises(Exception, match=f"The option {option} cannot be"):
            card.evaluate("(card, config) => card.setConfig(config)", {option: value})


def test_every_word_of_the_card_has_a_text():
    folder = ROOT / "custom_components/ltc32xx"
    code = "".join(module.read_text() for module in folder.glob("www/*.js"))
    keys = re.findall(r'\btext\("(\w+)"', code)
    # The card builds these keys from values that the stream sends.
    keys += ["chip_removed", "chip_disabled", "device_disabled"]
    for reason in ("dimmer", "standby"):
        keys += [f"hidden_by_{reason}", f"dark_by_{reason}"]
    used = {f"card_{key}" for key in keys}
    texts = json.loads((folder / "translations/en.json").read_text())["common"]
    assert {"card_name"} < used <= texts.keys()


def test_the_card_follows_the_users_language(home, chip, visit):
    home.call("ltc32xx.alert", "light.status", alert_id="{l'eau}")
    home.call("ltc32xx.alert", "light.ltc3220_led_4")
    page = visit()
    expect(tile(page, "Dismiss alert: {l'eau}")).to_have_text("Dismiss")
    try:
        home.command("frontend/set_user_data", key="language", value={"language": "de"})
        expect(tile(page, "Meldung quittieren: {l'eau}")).to_have_text("Quittieren")
        expect(tile(page, "LED 4")).to_contain_text("Unbenannte Meldung")
        expect(tile(visit(), "Meldung quittieren: {l'eau}")).to_be_visible()
    finally:
        home.command("frontend/set_user_data", key="language", value=None)


def test_names_stay_text(home, chip, visit):
    page, name = visit(), "<img src=x>"
    expect(tile(page, "LED 4")).to_be_visible()
    home.command("config/entity_registry/update", entity_id="light.status", name=name)
    home.command(
        "config/device_registry/update",
        device_id=home.device_id(chip),
        name_by_user=name,
    )
    expect(tile(page, name)).to_be_visible()
    expect(page.locator("ltc32xx-card h2")).to_have_text(name)
    expect(page.locator("ltc32xx-card img")).to_have_count(0)
    home.command("config/entity_registry/update", entity_id="light.status", name=None)


@pytest.mark.parametrize("name", ["Status", "LED 18"])
def test_the_card_offers_itself_for_an_entity(home, chip, visit, name):
    home.show([{"title": "Board", "type": "masonry", "cards": []}])
    page = visit("/led-boards/0?edit=1")
    page.get_by_role("button", name="Add card").click()
    dialog = page.locator("hui-dialog-create-card")
    dialog.get_by_role("textbox").first.fill(name)
    dialog.get_by_text(name, exact=True).first.click()
    offer = dialog.locator("hui-suggestion-card", has_text="LTC32xx LED board")
    expect(offer.locator("ltc32xx-card h2")).to_have_text("LTC3220")
    offer.click()
    card = {"type": "custom:ltc32xx-card", "device": home.device_id(chip)}
    eventually(lambda: saved_cards(home), [card])


def test_the_picker_and_the_editor(home, chip, visit):
    home.show([{"title": "Board", "type": "masonry", "cards": []}])
    page = visit("/led-boards/0?edit=1")
    page.get_by_role("button", name="Add card").click()
    page.get_by_role("tab", name="By card").click()
    page.locator("hui-card-picker").get_by_role("textbox").fill("LTC32xx")
    page.locator("hui-card-picker .card", has_text="LTC32xx LED board").click()
    editor = page.locator("hui-dialog-edit-card")
    editor.get_by_role("textbox", name="Title").fill("Bench")
    expect(editor.locator("ltc32xx-card h2")).to_have_text("Bench")
    editor.get_by_text("Select an entity").click()
    editor.locator("ha-picker-combo-box").get_by_text("LED 4", exact=True).click()
    expect(editor.locator("ltc32xx-card .name")).to_have_text(["LED 4"])
    editor.get_by_role("button", name="Colour of each LED").click()
    editor.locator("ha-form-expandable ha-color-picker").click()
    editor.locator("ha-picker-combo-box").get_by_text("Red", exact=True).click()
    expect(editor.locator("ltc32xx-card .led")).to_have_css("--color", "#f44336")
    editor.get_by_role("button", name="Save").click()
    card = {
        "type": "custom:ltc32xx-card",
        "device": home.device_id(chip),
        "title": "Bench",
        "entities": ["light.ltc3220_led_4"],
        "colors": {"light.ltc3220_led_4": "red"},
    }
    eventually(lambda: saved_cards(home), [card])
