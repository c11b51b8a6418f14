// The card's words. They are the `card_` keys under `common` in the integration's translations.

import { DOMAIN } from "./stream.js";

const POLL_MS = 50;

// The card picker and the check of the options need words before any card is given `hass`.
const hass = () => document.querySelector("home-assistant")?.hass;

export async function loadTexts() {
  while (!hass()?.connected) await new Promise((done) => setTimeout(done, POLL_MS));
  // With no integration named, the frontend fetches them again after a reconnection or a change of language.
  await hass().loadBackendTranslation("common");
}

// Returns "" for a key that has no text.
export function text(key, values) {
  return hass().localize(`component.${DOMAIN}.common.card_${key}`, values);
}

export function percent(value) {
  return (value / 100).toLocaleString(hass().language, { style: "percent" });
}
