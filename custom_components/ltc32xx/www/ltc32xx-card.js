// The module that the frontend loads. It registers the card and its editor.

import { Card, EDITOR_TAG, isChip } from "./card.js";
import { DOMAIN } from "./const.js";
import { Editor } from "./editor.js";
import { loadTexts, text } from "./texts.js";

const CARD_TAG = "ltc32xx-card";

// Offers the card when one of a chip's entities is picked for a dashboard.
function getEntitySuggestion(hass, entityId) {
  const entity = hass.entities[entityId];
  if (entity?.platform !== DOMAIN) return null;
  const device = hass.devices[entity.device_id];
  // A combined light or a row has a device of its own, beneath the chip's.
  const parent = hass.devices[device?.via_device_id];
  const chip = [device, parent].find(isChip);
  if (!chip) return null;
  return { config: { type: `custom:${CARD_TAG}`, device: chip.id } };
}

async function register() {
  // As it starts, the frontend replaces window.customElements and loses what was defined before.
  await customElements.whenDefined("home-assistant");
  // If the words cannot be loaded, the card can still switch the lights.
  await loadTexts().catch(console.error);
  // A dashboard that lists the card as a resource loads this module a second time.
  if (window.customElements.get(CARD_TAG)) return;

  window.customElements.define(CARD_TAG, Card);
  window.customElements.define(EDITOR_TAG, Editor);
  window.customCards ??= [];
  window.customCards.push({
    type: CARD_TAG,
    preview: true,
    getEntitySuggestion,
    // These are getters so that they follow a change of language.
    get name() {
      return text("name");
    },
    get description() {
      return text("description");
    },
  });
}

register();
