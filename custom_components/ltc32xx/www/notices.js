// The sentences under the card's title, which say why something is missing or dark.

import { chosenFixtures } from "./options.js";
import { text } from "./texts.js";

export function noticesFor(hass, config, stream) {
  const { parts } = stream;
  if (!config.device) return [text("choose_chip")];
  if (stream.refusal) return [stream.refusal];

  const fixtures = chosenFixtures(parts.fixtures, config);
  const darkness = aboutDarkness(fixtures, parts);
  if (parts.absence) return [text(parts.absence), ...darkness];
  if (parts.levels === null) return [hass.localize("state.default.unavailable")];
  // The first event is still on its way.
  if (parts.levels === undefined) return [];

  const notices = [...darkness, ...aboutChosenLights(hass, config, parts)];
  if (!fixtures.length && !notices.length) return [text("nothing_to_show")];
  return notices;
}

// Says why lights are dark, if one of the card's would otherwise be lit.
function aboutDarkness(fixtures, parts) {
  const reason = fixtures.map((fixture) => parts.hidden[fixture.entity_id]).find(Boolean);
  return reason ? [text(`dark_by_${reason}`)] : [];
}

// Explains the lights that the option `entities` lists, but that have no tile.
function aboutChosenLights(hass, config, parts) {
  const disabled = [];
  const missing = [];
  for (const entityId of new Set(config.entities)) {
    const hasTile = parts.fixtures.some((fixture) => fixture.entity_id === entityId);
    // The frontend knows of every enabled entity, but has states only for those that the user may
    // read. Nothing is wrong with such a light.
    const isUnreadable = hass.entities[entityId] && !hass.states[entityId];
    if (parts.disabled.includes(entityId)) {
      disabled.push(entityId);
    } else if (!hasTile && !isUnreadable) {
      missing.push(entityId);
    }
  }

  const notices = [];
  if (disabled.length) notices.push(text("lights_disabled", { lights: disabled.join(", ") }));
  if (missing.length) notices.push(text("lights_missing", { lights: missing.join(", ") }));
  return notices;
}
