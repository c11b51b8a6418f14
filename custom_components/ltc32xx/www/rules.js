// The quiet list beneath the board. It has the statuses that are lit, and the rules that show no
// alert but are worth a look: paused, dismissed, or with a sensor that has no value.

import { pieOf } from "./colors.js";
import { createElement, createRemovingButton, KeyedList, setText } from "./dom.js";
import { RuleSensors } from "./sensors.js";
import { lightName, text } from "./texts.js";

const ITEM = `<li>
  <span class="swatch"></span>
  <ha-icon></ha-icon>
  <button class="about" aria-haspopup="dialog">
    <span class="id"></span>
    <span class="detail"></span>
  </button>
</li>`;

// Why a rule is in the list, in the order of the list. A lit status has its colour for an icon.
const REASONS = {
  lit: { words: () => text("status") },
  seen: { words: () => text("seen"), icon: "mdi:check" },
  dark: { words: () => text("status_dark"), icon: "mdi:circle-off-outline" },
  idle: { words: () => text("idle"), icon: "mdi:bell-outline" },
  paused: { words: () => text("paused"), icon: "mdi:pause-circle" },
};

// Returns a key of REASONS, or undefined for a rule that does not belong in the list.
function reasonToList(rule) {
  if (rule.is_paused) return "paused";
  if (rule.state === "active") return rule.is_status ? "lit" : undefined;
  if (rule.state === "dismissed") return "seen";
  if (rule.without_value.length) return rule.is_status ? "dark" : "idle";
  return undefined;
}

// Returns how a status is on one light, or undefined if the chip has not been given it yet.
function statusOnTile(rule, tile, parts) {
  const isOnTile = (streamed) => streamed.entity_id === tile.entityId;
  const statuses = parts.statuses.filter(isOnTile);
  const status = statuses.find((status) => status.rule === rule.key);
  if (!status) return undefined;
  return {
    color: tile.leds.colorOf(status.shares),
    hiddenBy: status.hidden_by,
    isCovered: status !== statuses[0] || parts.alerts.some(isOnTile),
  };
}

// Returns why none of a status's lights shows it, or "" if one does.
function whyNotShown(lights) {
  if (!lights.length) return "";
  const { hiddenBy } = lights[0];
  if (hiddenBy) return text(`hidden_by_${hiddenBy}`);
  return lights.every((light) => light.isCovered) ? text("status_covered") : "";
}

function itemsToList(parts, tiles) {
  const items = [];
  for (const rule of parts.rules) {
    const reason = reasonToList(rule);
    const ownTiles = tiles.filter((tile) => rule.lights.includes(tile.entityId));
    const isAmongAlerts = parts.alerts.some((alert) => alert.rule === rule.key);
    if (!reason || !ownTiles.length || isAmongAlerts) continue;
    const entityIds = [...new Set(ownTiles.map((tile) => tile.entityId))];
    const litLights = ownTiles.map((tile) => statusOnTile(rule, tile, parts)).filter(Boolean);
    items.push({ key: rule.key, rule, reason, entityIds, litLights });
  }
  const order = Object.keys(REASONS);
  return items.sort((a, b) => order.indexOf(a.reason) - order.indexOf(b.reason));
}

class RuleItem {
  element = createElement(ITEM);
  #resume;
  #sensors;
  #rule;

  constructor(actions) {
    this.#resume = createRemovingButton(() => actions.call("switch.turn_on", this.#rule.switch));
    this.#sensors = new RuleSensors(actions);
    this.element.append(this.#resume, ...this.#sensors.elements);
    this.#find(".about").addEventListener("click", () => actions.openMoreInfo(this.#rule.sensor));
  }

  update({ rule, reason, entityIds, litLights }, hass) {
    this.#rule = rule;
    this.element.className = `is-${reason}`;
    this.#showIcon(REASONS[reason].icon, litLights);

    const lightNames = entityIds.map((entityId) => lightName(hass, entityId));
    const phrases = [REASONS[reason].words(), lightNames.join(", "), whyNotShown(litLights)];
    setText(this.#find(".id"), rule.name);
    setText(this.#find(".about .detail"), phrases.filter(Boolean).join(" · "));
    // A user who may read the light but not the rule's sensor has no dialog to open.
    this.#find(".about").disabled = !rule.sensor;

    this.#resume.hidden = !(rule.is_paused && rule.switch);
    this.#resume.ariaLabel = text("resume_rule", { rule: rule.name });
    setText(this.#resume, text("resume"));

    // The causes of "all doors are shut" would be every door, which tells nobody anything.
    const causes = reason === "seen" ? rule.causes : [];
    const withoutValue = rule.is_paused ? [] : rule.without_value;
    this.#sensors.update(causes, withoutValue, hass);
  }

  #find(selector) {
    return this.element.querySelector(selector);
  }

  #showIcon(icon, litLights) {
    const iconElement = this.#find("ha-icon");
    const swatch = this.#find(".swatch");
    iconElement.hidden = !icon;
    swatch.hidden = Boolean(icon);
    if (icon) {
      iconElement.setAttribute("icon", icon);
    } else {
      swatch.style.background = pieOf(litLights.map((light) => light.color));
    }
  }
}

export class Rules {
  // This is no live region: nothing in it should interrupt the user of a screen reader.
  element = createElement('<ul class="list rules"></ul>');
  #list;

  constructor(actions) {
    this.#list = new KeyedList(this.element, () => new RuleItem(actions));
  }

  get count() {
    return this.element.childElementCount;
  }

  update(hass, parts, tiles) {
    this.#list.update(itemsToList(parts, tiles), hass);
    this.element.ariaLabel = text("rules");
    this.element.hidden = this.count === 0;
  }
}
