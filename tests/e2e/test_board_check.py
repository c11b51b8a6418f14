"""The board check's screens."""

from playwright.sync_api import expect

from .dialogs import INTEGRATION, assert_translated, submit
from .looking import brightest, eventually

SECOND_HALF = [f"ULED{n}" for n in range(10, 19)]


def begin(home, page):
    dialog = page.locator("dialog-data-entry-flow")
    page.get_by_role("button", name="Configure").first.click()
    field = dialog.locator("ha-selector-boolean", has_text="Check the board")
    field.get_by_role("switch").click(force=True)
    submit(dialog, "Chip options")
    expect(dialog.get_by_text("Your options are saved")).to_be_visible()
    home.wait_for_lights({"light.status"})
    submit(dialog, "Board check", "Show the pattern")
    expect(dialog.get_by_text("1/4").first).to_be_visible()
    return dialog


def answer(dialog, question, word):
    expect(dialog.get_by_text(question).first).to_be_visible()
    assert_translated(dialog)
    dialog.get_by_text(word, exact=True).click()


def stored_options(home, chip):
    return home.api(f"diagnostics/config_entry/{chip}")["data"]["options"]


def test_closing_the_dialog_ends_the_pattern(home, chip, visit):
    dialog = begin(home, visit(INTEGRATION))
    eventually(brightest(home, chip), SECOND_HALF)
    dialog.get_by_role("button", name="Close").click()
    eventually(lambda: sum(home.pins(chip).values()), 0)


def test_the_summary_names_what_was_changed(home, chip, visit):
    dialog = begin(home, visit(INTEGRATION))
    for number, second_answer in enumerate(["No", "Yes", "No", "Yes"], start=1):
        answer(dialog, f"{number}/4", "No")
        answer(dialog, "second try", second_answer)
    summary = dialog.locator("step-flow-abort")
    for sentence in (
        "“Use quick write” was turned off.",
        "“Use the chip's blink and ramp timers” was turned off.",
        "To have quick write tested, turn on “Use quick write”.",
        "No other option was changed.",
    ):
        expect(summary.get_by_text(sentence)).to_be_visible()
    assert_translated(dialog)
    options = stored_options(home, chip)
    assert options["board_check"]["quick"] == "cured"
    assert options["quick_write"] is False
    assert options["hardware_effects"] is False
    assert options["single_writes"] is False


def test_a_new_check_takes_over_after_a_page_reload(home, chip, visit):
    page = visit(INTEGRATION)
    dialog = begin(home, page)
    answer(dialog, "1/4", "Yes")
    expect(dialog.get_by_text("2/4").first).to_be_visible()
    page.reload()
    begin(home, page)
    eventually(brightest(home, chip), SECOND_HALF)
