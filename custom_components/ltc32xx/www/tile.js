// One light, row or switch: a button with its LEDs, its name and a line about its state.

import { createElement, setText } from "./dom.js";
import { gaugeReading } from "./gauge.js";
import { listenForGestures } from "./gestures.js";
import { Leds } from "./leds.js";
import { Setting } from "./setting.js";
import { formatPercent, lightName, text } from "./texts.js";

// The length of a drag from dark to full, where the screen has room for it.
const FULL_DRAG_PX = 200;
// A finger cannot be dragged closer than this to the edge of the screen.
const EDGE_PX = 12;

const MARKUP = `<div class="tile">
  <button>
    <span class="window"><span class="bar"></span></span>
    <span class="name"></span>
    <span class="state"></span>
  </button>
  <ha-icon class="badge"></ha-icon>
  <span class="bubble" aria-live="polite"></span>
</div>`;

export class Tile {
  element = createElement(MARKUP);
  fixture;
  entityId;
  leds;
  #button = this.element.querySelector("button");
  #actions;
  #brightness;
  #hass;
  // The parts of the stream.
  #parts;

  constructor(fixture, color, actions) {
    this.fixture = fixture;
    this.entityId = fixture.entity_id;
    this.leds = new Leds(fixture, color);
    this.#actions = actions;
    this.#brightness = new Setting({
      lowest: 1,
      send: (percent) => actions.call("light.turn_on", this.entityId, { brightness_pct: percent }),
      onChange: () => this.#render(),
    });
    this.#layOut();
    listenForGestures(this.#button, {
      tap: () => this.#tap(),
      hold: () => actions.openMoreInfo(this.entityId),
      drag: (press, axis) => this.#startDrag(press, axis),
      step: (next) => this.#dim(next(this.#percent)),
    });
  }

  get isRow() {
    return Boolean(this.fixture.pixels);
  }

  // Shows what the entity is set to. Unlike the LEDs, that stays the same during a blink.
  update(hass, parts) {
    this.#hass = hass;
    this.#parts = parts;
    this.#render();
  }

  get #state() {
    return this.#hass.states[this.entityId];
  }

  get #domain() {
    return this.entityId.split(".")[0];
  }

  get #isAvailable() {
    return Boolean(this.#state) && this.#state.state !== "unavailable";
  }

  // The alert that the light shows, or that it would show if it were not kept dark.
  get #alert() {
    if (!this.#isAvailable) return undefined;
    const alerts = this.#parts.alerts.filter((alert) => alert.entity_id === this.entityId);
    return alerts.find((alert) => !alert.hidden_by) ?? alerts[0];
  }

  // The alert or status that covers the light's own look, if any does.
  get #cover() {
    if (!this.#isAvailable) return undefined;
    return this.#alert ?? this.#parts.statuses.find((status) => status.entity_id === this.entityId);
  }

  // "standby" or "dimmer", if that keeps the light dark.
  get #hiddenBy() {
    return this.#isAvailable ? this.#parts.hidden[this.entityId] : undefined;
  }

  // The brightness. A switch that is on counts as 100 %.
  get #percent() {
    if (this.#brightness.wanted) return this.#brightness.wanted;
    if (this.#state?.state !== "on") return 0;
    const brightness = this.#state.attributes.brightness ?? 255;
    return Math.max(Math.round(brightness / 2.55), 1);
  }

  #find(selector) {
    return this.element.querySelector(selector);
  }

  #layOut() {
    const leds = this.leds.elements;
    this.#find(".window").prepend(...leds);
    this.element.classList.toggle("row", this.isRow);
    this.element.classList.toggle("several", !this.isRow && leds.length > 1);
    this.element.classList.toggle("wide", !this.isRow && leds.length > 2);
  }

  #tap() {
    if (this.#cover) {
      // A toggle would change the light unseen, beneath its cover. The dialog shows its state.
      this.#actions.openMoreInfo(this.entityId);
    } else {
      this.#actions.call(`${this.#domain}.toggle`, this.entityId);
    }
  }

  #dim(percent) {
    if (this.#cover || this.#domain !== "light") return;
    // The lowest brightness is 1 %, so dimming down a light that is off would turn it on.
    const isOff = this.#percent === 0;
    if (isOff && percent < 1) return;
    this.#brightness.set(percent);
  }

  // A tile is too small to be a slider, so a drag moves the brightness on from where it was.
  #startDrag(press, axis) {
    const startPercent = this.#percent;
    const screenPx = axis === "x" ? innerWidth : innerHeight;
    const usualPercentPerPx = 100 / Math.max(FULL_DRAG_PX, this.element.clientWidth);
    return (move) => {
      const movedPx = move[axis] - press[axis];
      // Right and up are brighter.
      const brighterPx = axis === "x" ? movedPx : -movedPx;
      // Near the screen's edge a drag counts for more, so that it can still reach the end.
      const toEdgePx = movedPx > 0 ? screenPx - press[axis] : press[axis];
      const roomPx = Math.max(toEdgePx - EDGE_PX, EDGE_PX);
      const toEndPercent = brighterPx > 0 ? 100 - startPercent : startPercent;
      const percentPerPx = Math.max(usualPercentPerPx, toEndPercent / roomPx);
      this.#dim(startPercent + brighterPx * percentPerPx);
    };
  }

  // Returns the line under the name.
  #summary() {
    const hass = this.#hass;
    const state = this.#state;
    if (!state) return hass.localize("state.default.unavailable");
    if (this.#cover) return this.#cover.name;
    if (state.state !== "on" || this.#domain !== "light") return hass.formatEntityState(state);

    const phrases = gaugeReading(hass, this.fixture, this.#parts.fills[this.entityId]);
    const { effect } = state.attributes;
    if (effect && effect !== "off") phrases.push(hass.formatEntityAttributeValue(state, "effect"));
    if (phrases.length) return phrases.join(" · ");

    const brightness = formatPercent(this.#percent);
    // On a row, a bare percentage would be taken for its fill.
    if (this.isRow) return `${hass.localize("ui.card.light.brightness")} ${brightness}`;
    return brightness;
  }

  // Returns the line under the name, and in words what the badge shows.
  #description() {
    const phrases = [this.#summary()];
    if (this.#alert?.dismissed) phrases.push(text("seen"));
    if (this.#hiddenBy) phrases.push(text(`hidden_by_${this.#hiddenBy}`));
    return phrases.join(" · ");
  }

  #badgeIcon() {
    if (this.#hiddenBy) return "mdi:eye-off";
    if (!this.#alert) return undefined;
    return this.#alert.dismissed ? "mdi:check" : "mdi:bell";
  }

  #renderBadge() {
    const badge = this.#find(".badge");
    const icon = this.#badgeIcon();
    badge.hidden = !icon;
    if (icon) badge.setAttribute("icon", icon);
    const hasNewAlert = Boolean(this.#alert) && !this.#alert.dismissed;
    this.element.classList.toggle("alerting", hasNewAlert);
  }

  #render() {
    const state = this.#state;
    const name = lightName(this.#hass, this.entityId);
    const { wanted } = this.#brightness;
    setText(this.#find(".name"), name);
    setText(this.#find(".state"), this.#summary());
    setText(this.#find(".bubble"), wanted ? formatPercent(wanted) : "");

    const button = this.#button;
    button.ariaLabel = name;
    button.title = this.#description();
    button.ariaPressed = state?.state === "on";
    button.ariaHasPopup = this.#cover ? "dialog" : null;
    button.ariaDisabled = !this.#parts.levels || !this.#isAvailable;

    const rgb = state?.attributes.rgb_color;
    const tint = rgb ? `rgb(${rgb.join(",")})` : this.leds.colorOf([]);
    this.element.style.setProperty("--tint", tint);
    this.element.style.setProperty("--percent", `${this.#percent}%`);
    this.#renderBadge();
  }
}
