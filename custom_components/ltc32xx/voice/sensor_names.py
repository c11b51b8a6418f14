"""Names a rule's sensors in an answer, as far as the assistant may know them."""

from collections.abc import Sequence

from homeassistant.components.homeassistant.exposed_entities import async_should_expose
from homeassistant.core import HomeAssistant

from .answers import listed

# A rule on all batteries may have dozens of causes, and the answer is spoken.
MOST_NAMES = 5


def sensors_in_words(
    hass: HomeAssistant, assistant: str, entity_ids: Sequence[str]
) -> str:
    """Return "the attic sensor and the cellar sensor". Hidden ones are only counted."""
    names = []
    for entity_id in entity_ids:
        state = hass.states.get(entity_id)
        if state and async_should_expose(hass, assistant, entity_id):
            names.append(_with_article(state.name))
    if not names:
        if len(entity_ids) == 1:
            return "a sensor that is not exposed"
        return f"{len(entity_ids)} sensors that are not exposed"

    # Sensors that share a name are named once, and the others count among the rest.
    names = list(dict.fromkeys(names))[:MOST_NAMES]
    if rest := len(entity_ids) - len(names):
        names.append("one more sensor" if rest == 1 else f"{rest} more sensors")
    return listed(names)


def _with_article(name: str) -> str:
    """Return "the attic sensor" for "Attic sensor", but leave "Ann's door" alone."""
    first_word = name.partition(" ")[0]
    if first_word.endswith(("'s", "\N{RIGHT SINGLE QUOTATION MARK}s")):
        return name
    # "CO2" keeps its capitals, and so does a name in which every word has one.
    if name[1:].islower():
        name = name.lower()
    return name if first_word.lower() == "the" else f"the {name}"
