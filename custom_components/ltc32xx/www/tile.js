// One light, row or switch: a button that holds its LEDs.

import { mix } from "./colors.js";
import { html, write } from "./dom.js";
import { reading } from "./gauge.js";
import { listen } from "./gestures.js";
import { Setting } from "./setting.js";
import { percent } from "./texts.js";

// The length of a drag from dark to full, where the screen has the room.
const TRAVEL_PX = 200;
const EDGE_PX = 12;

const MARKUP = `<div class="tile">
  <button>
    <span class="window"><span class="bar"></span></span>
    <span class="name"></span><span class="state"></span>
  </button>
  <ha-icon class="badge" icon="mdi:bell"></ha-icon>
  <span class="bubble" aria-live="polite"></span>
</div>`;

// Returns each lens, as the outputs that shine through it.
function lenses({ colors, leds, mixes, pixels }) {
  const outputs = [...colors.keys()];
  if (!pixels && !mixes) return leds.flatMap((count, output) => Array(count).fill([output]));
  const size = outputs.length / (pixels ?? 1);
  return Array.from({ length: pixels ?? 1 }, (_, i) => outputs.slice(i * size, (i + 1) * size));
}

export function nameOf(hass, entityId) {
  const state = hass.states[entityId];
  return hass.entities[entityId]?.name ?? state?.attributes.friendly_name ?? entityId;
}

export class Tile {
  element = html(MARKUP);
  #button = this.element.querySelector("button");
  #color;
  #leds;
  #brightness;
  #hass;
  #reachable;

  constructor(fixture, color, { call, open }) {
    this.fixture = fixture;
    this.#color = fixture.mixes ? undefined : color;
    this.#leds = lenses(fixture).map((outputs) => [html('<span class="led"></span>'), outputs]);
    this.#part("window").prepend(...this.#leds.map(([led]) => led));
    const count = this.#leds.length;
    if (fixture.pixels) this.element.classList.add("row");
    else if (count > 1) this.element.classList.add("several", ...(count > 2 ? ["wide"] : []));

    const entityId = fixture.entity_id;
    this.#brightness = new Setting(
      (value) => call("light.turn_on", entityId, { brightness_pct: value }),
      () => this.describe(this.#hass, this.#reachable),
    );
    listen(this.#button, {
      // An alert would hide a toggle. The dialog shows the light beneath it.
      tap: () => (this.#alert ? open(entityId) : call(`${entityId.split(".")[0]}.toggle`, entityId)),
      hold: () => open(entityId),
      drag: (press, axis) => this.#drag(press, axis),
      step: (next) => this.#dim(next(this.#percent)),
    });
  }

  get state() {
    return this.#hass.states[this.fixture.entity_id];
  }

  // The id of the alert that shows.
  get #alert() {
    return this.state?.attributes.alert;
  }

  get #isLight() {
    return this.fixture.entity_id.startsWith("light.");
  }

  get #percent() {
    if (this.#brightness.wanted) return this.#brightness.wanted;
    if (this.state?.state !== "on") return 0;
    return Math.max(Math.round((this.state.attributes.brightness ?? 255) / 2.55), 1);
  }

  #part(name) {
    return this.element.querySelector(`.${name}`);
  }

  #dim(value) {
    if (this.#alert) return;
    // Dimming a light that is off must not light it.
    if (this.#isLight && (value >= 1 || this.#percent)) this.#brightness.set(value);
  }

  // A tile is too small to be a slider, so a drag moves the brightness from where it is.
  #drag(press, axis) {
    const from = this.#percent;
    const screen = axis === "x" ? innerWidth : innerHeight;
    const travel = Math.max(TRAVEL_PX, this.element.clientWidth);
    return (event) => {
      const moved = event[axis] - press[axis];
      const brighter = axis === "x" ? moved : -moved;
      const room = Math.max((moved > 0 ? screen - press[axis] : press[axis]) - EDGE_PX, EDGE_PX);
      const remaining = brighter > 0 ? 100 - from : from;
      this.#dim(from + brighter * Math.max(100 / travel, remaining / room));
    };
  }

  #summary() {
    const [hass, state] = [this.#hass, this.state];
    if (!state) return hass.localize("state.default.unavailable");
    if (this.#alert) return this.#alert;
    if (state.state !== "on" || !this.#isLight) return hass.formatEntityState(state);
    const parts = reading(hass, this.fixture);
    const { effect } = state.attributes;
    if (effect && effect !== "off") parts.push(hass.formatEntityAttributeValue(state, "effect"));
    if (parts.length) return parts.join(" · ");
    if (!this.fixture.pixels) return percent(this.#percent);
    // A bare percentage would be read as the row's fill.
    return `${hass.localize("ui.card.light.brightness")} ${percent(this.#percent)}`;
  }

  // Returns the colour of a pixel whose outputs have these shares. A single-colour one has none.
  colorOf(shares) {
    const levels = shares.length ? shares : [1];
    return this.#color ?? mix(this.fixture.colors.slice(0, levels.length), levels);
  }

  // Shows what the light is set to, which holds through a blink's dark phase.
  describe(hass, reachable) {
    this.#hass = hass;
    this.#reachable = reachable;
    const rgb = this.state?.attributes.rgb_color;
    const [name, summary] = [nameOf(hass, this.fixture.entity_id), this.#summary()];
    const wanted = this.#brightness.wanted;
    write(this.#part("name"), name);
    write(this.#part("state"), summary);
    write(this.#part("bubble"), wanted ? percent(wanted) : "");
    Object.assign(this.#button, {
      ariaLabel: name,
      title: summary,
      ariaPressed: this.state?.state === "on",
      ariaHasPopup: this.#alert ? "dialog" : null,
      ariaDisabled: !reachable || !this.state || this.state.state === "unavailable",
    });
    this.element.classList.toggle("alerting", Boolean(this.#alert));
    this.element.style.setProperty("--tint", rgb ? `rgb(${rgb})` : this.colorOf([]));
    this.element.style.setProperty("--percent", `${this.#percent}%`);
  }

  // Shows what the pins do.
  shine(allLevels) {
    for (const [led, outputs] of this.#leds) {
      const levels = outputs.map((output) => allLevels?.[output] ?? 0);
      const colors = outputs.map((output) => this.fixture.colors[output]);
      led.style.setProperty("--color", this.#color ?? mix(colors, levels));
      // The eye sees a dim LED as much brighter than its current.
      led.style.setProperty("--level", Math.sqrt(Math.max(...levels)));
    }
  }
}
