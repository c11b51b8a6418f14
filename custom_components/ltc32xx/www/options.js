// The card's options: which values are valid, and which lights they choose.

import { cssColor } from "./colors.js";
import { text } from "./texts.js";

const VALIDATORS = {
  entities: (value) => Array.isArray(value) && value.every((id) => typeof id === "string"),
  color: cssColor,
  colors: (value) => value.constructor === Object && Object.values(value).every(cssColor),
  hide_dimmer: (value) => typeof value === "boolean",
};

// Throws an error that names the first invalid option. The dashboard shows it in the card's place.
export function checkOptions(config) {
  for (const [option, isValid] of Object.entries(VALIDATORS)) {
    const value = config[option];
    if (value === undefined || value === null || isValid(value)) continue;
    const quoted = JSON.stringify(value);
    const message = text("invalid_option", { option, value: quoted });
    // The card's words are missing for a moment while the language changes.
    throw new Error(message || `${option}: ${quoted}`);
  }
}

// Returns the fixtures that the option `entities` lists, in its order, or else all of them.
export function chosenFixtures(fixtures, config) {
  if (!config.entities?.length) return fixtures;
  return config.entities.flatMap((id) => fixtures.filter((fixture) => fixture.entity_id === id));
}
