// The list of the alerts on the card's lights, each with a button that dismisses it.

import { pieOf } from "./colors.js";
import { DOMAIN } from "./const.js";
import { createElement, KeyedList, setText } from "./dom.js";
import { lightName, text } from "./texts.js";

// The list is a live region, but a screen reader must not announce each tick of an alert's age.
const ITEM = `<li>
  <span class="swatch"></span>
  <div>
    <div class="id"></div>
    <div class="detail lights"></div>
    <div class="detail">
      <ha-relative-time capitalize aria-live="off"></ha-relative-time><span class="note"></span>
    </div>
  </div>
</li>`;

// The stream has an alert once for each of its lights. This returns it once, with those lights.
function groupById(streamedAlerts, tiles) {
  const alerts = new Map();
  for (const tile of tiles) {
    const stack = streamedAlerts.filter((alert) => alert.entity_id === tile.entityId);
    for (const [depth, { id, dismissed, priority, since, shares }] of stack.entries()) {
      const key = `${dismissed} ${id}`;
      if (!alerts.has(key)) alerts.set(key, { key, id, dismissed, lights: [] });
      const color = tile.leds.colorOf(shares);
      // The depth is the number of alerts over this one on the light.
      alerts.get(key).lights.push({ entityId: tile.entityId, priority, since, depth, color });
    }
  }
  return [...alerts.values()];
}

function highest(alert, field) {
  return Math.max(...alert.lights.map((light) => light[field]));
}

// Dismissed alerts come last. Then the priority decides, then which is on top, then which is newer.
function mostUrgentFirst(a, b) {
  return (
    a.dismissed - b.dismissed ||
    highest(b, "priority") - highest(a, "priority") ||
    highest(a, "depth") - highest(b, "depth") ||
    highest(b, "since") - highest(a, "since")
  );
}

// Returns a button that removes its own item from a list. Whatever takes the item's place must not
// be pressed by the same double click, or by the same key as it repeats.
function createRemovingButton(onPress) {
  const button = createElement('<button class="action"></button>');
  const stopSecondClick = (event) => {
    if (event.detail > 1) event.stopPropagation();
  };
  button.addEventListener("click", () => {
    onPress();
    button.getRootNode().addEventListener("click", stopSecondClick, { capture: true, once: true });
  });
  button.addEventListener("keydown", (event) => {
    if (event.repeat && event.key === "Enter") event.preventDefault();
  });
  return button;
}

class AlertItem {
  element = createElement(ITEM);
  // The button that dismisses the alert, or the word "Seen" in its place.
  #action;
  #entityIds;
  #since;

  constructor(alert, actions) {
    if (alert.dismissed) {
      this.#action = createElement('<span class="seen"></span>');
    } else {
      this.#action = createRemovingButton(() =>
        actions.call(`${DOMAIN}.clear_alert`, this.#entityIds, { alert_id: alert.id }),
      );
    }
    this.element.append(this.#action);
    this.element.classList.toggle("dismissed", alert.dismissed);
  }

  update(alert, hass) {
    const { lights } = alert;
    // The card's options may list a light twice.
    this.#entityIds = [...new Set(lights.map((light) => light.entityId))];
    const lightNames = this.#entityIds.map((entityId) => lightName(hass, entityId));
    const isCovered = lights.every((light) => light.depth > 0);

    this.#find(".swatch").style.background = pieOf(lights.map((light) => light.color));
    setText(this.#find(".id"), alert.id);
    setText(this.#find(".lights"), lightNames.join(", "));
    setText(this.#find(".note"), isCovered ? ` · ${text("covered")}` : "");
    this.#showAge(Math.min(...lights.map((light) => light.since)));
    if (alert.dismissed) {
      setText(this.#action, text("seen"));
    } else {
      setText(this.#action, text("dismiss"));
      this.#action.ariaLabel = text("dismiss_alert", { alert: alert.id });
    }
  }

  #find(selector) {
    return this.element.querySelector(selector);
  }

  #showAge(since) {
    if (since === this.#since) return;
    this.#since = since;
    // A browser whose clock is behind the server's would say "in 5 seconds".
    const raisedAt = Math.min(1000 * since, Date.now());
    this.#find("ha-relative-time").datetime = new Date(raisedAt);
  }
}

export class Alerts {
  element = createElement('<ul class="alerts" aria-live="polite"></ul>');
  #list;

  constructor(actions) {
    this.#list = new KeyedList(this.element, (alert) => new AlertItem(alert, actions));
  }

  get count() {
    return this.element.childElementCount;
  }

  get dismissButtons() {
    return [...this.element.querySelectorAll(".action")];
  }

  update(hass, streamedAlerts, tiles) {
    const alerts = groupById(streamedAlerts, tiles);
    alerts.sort(mostUrgentFirst);
    this.#list.update(alerts, hass);
    this.element.ariaLabel = text("alerts");
  }
}
