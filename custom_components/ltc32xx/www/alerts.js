// The list of the alerts on the card's lights, each with its causes and a button that dismisses it.

import { pieOf } from "./colors.js";
import { DOMAIN } from "./const.js";
import { createElement, createRemovingButton, KeyedList, setText } from "./dom.js";
import { RuleSensors } from "./sensors.js";
import { lightName, text } from "./texts.js";

// The list is a live region, but a screen reader must not announce each tick of an alert's age.
const ITEM = `<li>
  <span class="swatch"></span>
  <div class="about">
    <div class="id"></div>
    <div class="detail lights"></div>
    <div class="detail">
      <ha-relative-time capitalize aria-live="off"></ha-relative-time><span class="note"></span>
    </div>
  </div>
</li>`;

// The stream has an alert once for each of its lights. This returns it once, with those lights.
function groupById(parts, tiles) {
  const alerts = new Map();
  for (const tile of tiles) {
    const stack = parts.alerts.filter((alert) => alert.entity_id === tile.entityId);
    for (const [depth, streamed] of stack.entries()) {
      const { id, name, dismissed } = streamed;
      // An action can raise an alert with a rule's name on other lights. That one has no causes.
      const key = `${dismissed} ${streamed.rule} ${id}`;
      if (!alerts.has(key)) {
        const rule = parts.rules.find((rule) => rule.key === streamed.rule);
        alerts.set(key, { key, id, name, dismissed, rule, lights: [] });
      }
      const above = stack.slice(0, depth);
      alerts.get(key).lights.push({
        entityId: tile.entityId,
        priority: streamed.priority,
        since: streamed.since,
        color: tile.leds.colorOf(streamed.shares),
        hiddenBy: streamed.hidden_by,
        // The number of alerts over this one on the light.
        depth,
        isCovered: above.some((alert) => !alert.hidden_by),
      });
    }
  }
  return [...alerts.values()];
}

// Returns why none of an alert's lights shows it, or "" if one does.
function whyNotShown({ lights }) {
  if (lights.some((light) => !light.hiddenBy && !light.isCovered)) return "";
  const hiddenBy = lights.map((light) => light.hiddenBy).find(Boolean);
  return hiddenBy ? text(`hidden_by_${hiddenBy}`) : text("covered");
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

class AlertItem {
  element = createElement(ITEM);
  // The button that dismisses the alert, or the word "Seen" in its place.
  #action;
  #sensors;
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
    this.#sensors = new RuleSensors(actions);
    this.element.append(this.#action, ...this.#sensors.elements);
    this.element.classList.toggle("dismissed", alert.dismissed);
  }

  update(alert, hass) {
    const { lights, rule } = alert;
    // The card's options may list a light twice.
    this.#entityIds = [...new Set(lights.map((light) => light.entityId))];
    const lightNames = this.#entityIds.map((entityId) => lightName(hass, entityId));
    const note = whyNotShown(alert);

    this.#find(".swatch").style.background = pieOf(lights.map((light) => light.color));
    setText(this.#find(".id"), alert.name);
    setText(this.#find(".lights"), lightNames.join(", "));
    setText(this.#find(".note"), note ? ` · ${note}` : "");
    this.#showAge(Math.min(...lights.map((light) => light.since)));
    this.#sensors.update(rule?.causes ?? [], rule?.without_value ?? [], hass);
    if (alert.dismissed) {
      setText(this.#action, text("seen"));
    } else {
      setText(this.#action, text("dismiss"));
      this.#action.ariaLabel = text("dismiss_alert", { alert: alert.name });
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
  element = createElement('<ul class="list alerts" aria-live="polite"></ul>');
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

  update(hass, parts, tiles) {
    const alerts = groupById(parts, tiles);
    alerts.sort(mostUrgentFirst);
    this.#list.update(alerts, hass);
    this.element.ariaLabel = text("alerts");
  }
}
