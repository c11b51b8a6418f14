"""Puts the results of the board check into sentences.

They are placeholders of its last screen, and so are in the system's language.
"""

from collections.abc import Collection, Mapping

from homeassistant.core import HomeAssistant

from ..const import DEFAULT_OPTIONS
from ..languages import translated_text
from .features import OPTIONS, Feature, Result


def summary_placeholders(
    hass: HomeAssistant,
    results: Mapping[Feature, Result],
    changed_options: Collection[str],
) -> dict[str, str]:
    """Return each feature's finding, the `changes` made, and how to `retest`."""
    placeholders = {
        feature.value: _finding(hass, feature, result)
        for feature, result in results.items()
    }
    changes = [
        "- " + _sentence(hass, f"changed_{option}", option)
        for option in changed_options
    ]
    if changes:
        ending = translated_text(hass, "common.check_changed_no_other")
        placeholders["changes"] = "\n".join([*changes, "", ending])
    else:
        placeholders["changes"] = translated_text(hass, "common.check_changed_nothing")
    placeholders["retest"] = _retest(hass, results)
    return placeholders


def _retest(hass: HomeAssistant, results: Mapping[Feature, Result]) -> str:
    """Say which options to put back, because a feature that is off is not tested."""
    options = dict.fromkeys(
        OPTIONS[feature]
        for feature, result in results.items()
        if result in (Result.CURED, Result.OFF)
    )
    return " ".join(_sentence(hass, f"retest_{option}", option) for option in options)


def _finding(hass: HomeAssistant, feature: Feature, result: Result) -> str:
    option = OPTIONS[feature]
    match result:
        case Result.UNTESTABLE:
            key = f"untestable_{option}"
        case Result.OFF if DEFAULT_OPTIONS[option]:
            key = "option_is_off"
        case Result.OFF:
            key = "option_is_on"
        case _:
            key = result.value
    return _sentence(hass, key, option)


def _sentence(hass: HomeAssistant, key: str, option: str) -> str:
    """Return a text of the summary, which names the option as the options form does."""
    label = translated_text(hass, f"options.step.init.data.{option}")
    return translated_text(hass, f"common.check_{key}").format(option=label)
