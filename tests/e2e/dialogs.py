"""Ways to fill in Home Assistant's dialogs."""

import re

from playwright.sync_api import expect

INTEGRATION = "/config/integrations/integration/ltc32xx"
UNTRANSLATED = re.compile(r"\b[a-z0-9]+_[a-z0-9_]+\b|component\.|\{\w+\}|Translation")


def assert_translated(dialog):
    text = dialog.aria_snapshot().replace("dtparam=i2c_arm", "")
    assert UNTRANSLATED.findall(text) == []


def submit(dialog, showing, button="Submit"):
    expect(dialog.get_by_text(showing).first).to_be_visible()
    assert_translated(dialog)
    dialog.get_by_role("button", name=button).click()


def pick(opener, name):
    opener.click()
    choices = opener.page.locator("ha-picker-combo-box")
    choices.get_by_role("textbox").fill(name)
    choices.get_by_text(name, exact=True).first.click()
    # A picker hands its value to the form only once it has finished closing.
    expect(choices).to_have_count(0)


def expect_refusal(dialog, reason):
    """Check that the whole of a reason can be read without scrolling."""
    title = dialog.locator(".dialog-title")
    expect(title).to_contain_text(reason)
    expect(title).to_be_in_viewport(ratio=1)
    is_cut = "e => e.scrollHeight > e.clientHeight + 2 || e.scrollWidth > e.clientWidth"
    assert not title.evaluate(is_cut)
    assert_translated(dialog)
