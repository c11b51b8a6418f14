// What a row says when it is a gauge: its fill, and the value that it follows.

import { percent } from "./texts.js";

function sourceValue(hass, { source, attribute }) {
  const state = hass.states[source];
  if (!state) return undefined;
  // An entity that is off or unavailable drops most of its attributes, and its state says why.
  const isThere = attribute && (state.attributes[attribute] ?? null) !== null;
  return isThere ? hass.formatEntityAttributeValue(state, attribute) : hass.formatEntityState(state);
}

// Returns the parts of the reading. A row that is full and follows nothing is no gauge, and has none.
export function reading(hass, fixture) {
  const [fill, value] = [hass.states[fixture.fill], sourceValue(hass, fixture)];
  const level = Math.round(Number.parseFloat(fill?.state));
  if (Number.isNaN(level)) return value || fill ? [value ?? hass.formatEntityState(fill)] : [];
  if (!value) return level < 100 || "source" in fixture ? [percent(level)] : [];
  const repeats = value.includes("%") && Math.round(Number.parseFloat(value.replace(",", "."))) === level;
  return repeats ? [value] : [percent(level), value];
}
