// What the tile of a row says about its fill, and about the source that the fill follows.

import { formatDuration, formatPercent, text } from "./texts.js";

// Returns the phrases for the tile, such as ["65%", "1,300 L"]. `fill` is the row's in the stream,
// and is undefined while its source has no usable value.
export function gaugeReading(hass, fixture, fill) {
  const percent = fill?.percent ?? null;
  const value = fill?.seconds_left ? timeLeft(fill.seconds_left) : sourceValue(hass, fixture);

  if (percent === null) {
    if (value) return [value];
    const fillState = hass.states[fixture.fill];
    return fillState ? [hass.formatEntityState(fillState)] : [];
  }
  if (!value) {
    // A row that is full and has no source is being used as a plain light.
    const isGauge = percent < 100 || "source" in fixture;
    return isGauge ? [formatPercent(percent)] : [];
  }
  return isSamePercentage(value, percent) ? [value] : [formatPercent(percent), value];
}

function timeLeft(seconds) {
  return text("time_left", { time: formatDuration(seconds) });
}

// A paused timer's row stands still, so the stream has no countdown for it.
function pausedTimerValue(hass, state) {
  const [hours, minutes, seconds] = state.attributes.remaining.split(":").map(Number);
  const remaining = 3600 * hours + 60 * minutes + seconds;
  return `${hass.formatEntityState(state)} · ${timeLeft(remaining)}`;
}

function sourceValue(hass, { source, attribute }) {
  const state = hass.states[source];
  if (!state) return undefined;
  const isPausedTimer = source.startsWith("timer.") && state.state === "paused";
  if (isPausedTimer && state.attributes.remaining) return pausedTimerValue(hass, state);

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
