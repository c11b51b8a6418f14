// The card's words. They are the `card_` keys under `common` in the integration's translations.

import { DOMAIN } from "./const.js";

const POLL_MS = 50;
const SECONDS_PER_UNIT = { day: 86400, hour: 3600, minute: 60, second: 1 };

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

// Returns a duration in its two largest units, such as "1 hr 5 min".
export function formatDuration(seconds) {
  const amounts = [];
  let rest = seconds;
  for (const [unit, size] of Object.entries(SECONDS_PER_UNIT)) {
    const count = Math.floor(rest / size);
    rest -= count * size;
    const isLeadingZero = count === 0 && amounts.length === 0 && unit !== "second";
    if (isLeadingZero) continue;
    amounts.push(count.toLocaleString(pageHass().language, { style: "unit", unit }));
  }
  return amounts.slice(0, 2).join(" ");
}

// Returns the name of one of the chip's lights without the chip's own: "LED 4", not "LTC3220 LED 4".
export function lightName(hass, entityId) {
  const entity = hass.entities[entityId];
  const friendlyName = hass.states[entityId]?.attributes.friendly_name;
  // A combined light or a row is named after its device. That name is there even without a state,
  // which a light lacks for half a minute after it is enabled.
  return entity?.name ?? friendlyName ?? deviceName(hass, entity?.device_id) ?? entityId;
}

// Returns the full name of any entity. One that has been deleted has only its id.
export function entityName(hass, entityId) {
  return hass.states[entityId]?.attributes.friendly_name ?? entityId;
}

export function deviceName(hass, deviceId) {
  const device = hass.devices[deviceId];
  return device?.name_by_user ?? device?.name;
}
