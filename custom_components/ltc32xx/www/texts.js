// The card's words. They are the `card_` keys under `common` in the integration's translations.

import { DOMAIN } from "./const.js";

const POLL_MS = 50;

// The card picker and the check of the options need words before any card is given `hass`.
function pageHass() {
  return document.querySelector("home-assistant")?.hass;
}

export async function loadTexts() {
  while (!pageHass()?.connected) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
  // This asks for all integrations' words on purpose. Only then does the frontend fetch them
  // again after a reconnection or a change of language.
  await pageHass().loadBackendTranslation("common");
}

// Returns "" for a key that has no text.
export function text(key, values) {
  return pageHass().localize(`component.${DOMAIN}.common.card_${key}`, values);
}

export function formatPercent(percent) {
  return (percent / 100).toLocaleString(pageHass().language, { style: "percent" });
}

// Returns the name of one of the chip's lights without the chip's own: "LED 4", not "LTC3220 LED 4".
export function lightName(hass, entityId) {
  const ownName = hass.entities[entityId]?.name;
  const friendlyName = hass.states[entityId]?.attributes.friendly_name;
  return ownName ?? friendlyName ?? entityId;
}
