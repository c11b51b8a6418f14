// What the tile of a row says about its fill, and about the source that the fill follows.

import { formatPercent } from "./texts.js";

// Returns the phrases for the tile, such as ["65%", "1,300 L"].
export function gaugeReading(hass, fixture) {
  const fill = hass.states[fixture.fill];
  const percent = Math.round(Number.parseFloat(fill?.state));
  const value = sourceValue(hass, fixture);

  if (Number.isNaN(percent)) {
    if (value) return [value];
    return fill ? [hass.formatEntityState(fill)] : [];
  }
  if (!value) {
    // A row that is full and has no source is being used as a plain light.
    const isGauge = percent < 100 || "source" in fixture;
    return isGauge ? [formatPercent(percent)] : [];
  }
  return isSamePercentage(value, percent) ? [value] : [formatPercent(percent), value];
}

function sourceValue(hass, { source, attribute }) {
  const state = hass.states[source];
  if (!state) return undefined;
  const attributeValue = attribute ? state.attributes[attribute] : undefined;
  // An entity that is off or unavailable loses most of its attributes. Its state then says why.
  if (attributeValue === undefined || attributeValue === null) return hass.formatEntityState(state);
  return hass.formatEntityAttributeValue(state, attribute);
}

// A battery's row would otherwise read "80% · 80%".
function isSamePercentage(formatted, percent) {
  const number = Number.parseFloat(formatted.replace(",", "."));
  return formatted.includes("%") && Math.round(number) === percent;
}
