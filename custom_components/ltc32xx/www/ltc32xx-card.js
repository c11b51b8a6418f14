// Shows a chip as a board of LEDs, drawn from what the chip has acknowledged.

import { Alerts } from "./alerts.js";
import { cssColor } from "./colors.js";
import { Dimmer } from "./dimmer.js";
import { fire, write } from "./dom.js";
import { check, chosen, Editor, MANUFACTURER } from "./editor.js";
import { Standby } from "./standby.js";
import { DOMAIN, Stream } from "./stream.js";
import { STYLES } from "./styles.js";
import { loadTexts, text } from "./texts.js";
import { Tile } from "./tile.js";

const TAG = "ltc32xx-card";
const MARKUP = `<style>${STYLES}</style>
<ha-card tabindex="-1">
  <header><h2></h2></header><p role="status"></p><div class="board"></div>
</ha-card>`;

function isChip(device) {
  return device?.manufacturer === MANUFACTURER && device.identifiers.some(([domain]) => domain === DOMAIN);
}

// Offers the card when one of a chip's entities is picked for a dashboard.
function getEntitySuggestion(hass, entityId) {
  const entity = hass.entities[entityId];
  const device = entity?.platform === DOMAIN ? hass.devices[entity.device_id] : undefined;
  // A combined light or a row has a device of its own, beneath the chip's.
  const chip = [device, hass.devices[device?.via_device_id]].find(isChip);
  return chip ? { config: { type: `custom:${TAG}`, device: chip.id } } : null;
}

class Card extends HTMLElement {
  #hass;
  #config;
  #actions = {
    call: (action, entityId, data) =>
      this.#hass
        .callService(...action.split("."), data, { entity_id: entityId })
        // Home Assistant has shown the error already.
        .catch(() => {}),
    open: (entityId) => fire(this, "hass-more-info", { entityId }),
  };
  #stream = new Stream(() => this.#draw());
  #standby = new Standby(this.#actions);
  #alerts = new Alerts(this.#actions);
  #dimmer = new Dimmer(this.#actions);
  #tiles = [];
  #inputs = {};

  static async getConfigElement() {
    // The frontend loads ha-form only with one of its own editors.
    await window.customElements.get("hui-tile-card")?.getConfigElement();
    return document.createElement(`${TAG}-editor`);
  }

  static getStubConfig(hass) {
    return { device: Object.values(hass.devices).find(isChip)?.id };
  }

  constructor() {
    super();
    this.attachShadow({ mode: "open" }).innerHTML = MARKUP;
    this.#part("header").append(this.#standby.element);
    this.#part(".board").before(this.#alerts.element);
    this.#part("ha-card").append(this.#dimmer.element);
  }

  setConfig(config) {
    check(config);
    this.#config = config;
    this.#update();
  }

  set hass(hass) {
    this.#hass = hass;
    this.#update();
  }

  connectedCallback() {
    this.#update();
  }

  disconnectedCallback() {
    this.#stream.stop();
  }

  getCardSize() {
    const rows = this.#tiles.filter((tile) => tile.fixture.pixels).length;
    return 2 + this.#alerts.element.children.length + 2 * (rows + Math.ceil((this.#tiles.length - rows) / 6));
  }

  getGridOptions() {
    return { columns: 12, min_columns: 6 };
  }

  #part(selector) {
    return this.shadowRoot.querySelector(selector);
  }

  #update() {
    if (!this.#hass || !this.#config || !this.isConnected) return;
    this.#stream.follow(this.#hass, this.#config.device);
    this.#draw();
  }

  // Whether a step of drawing has other inputs than last time.
  #isStale(step, ...inputs) {
    const before = this.#inputs[step];
    this.#inputs[step] = inputs;
    return inputs.some((input, i) => input !== before?.[i]);
  }

  // Runs at every frame and at every state change in the house, so it skips what it can.
  #draw() {
    const { fixtures, controls, alerts, levels, problem } = this.#stream;
    const focused = this.shadowRoot.activeElement;
    const place = focused ? this.#alerts.buttons.indexOf(focused) : -1;
    if (this.#isStale("build", fixtures, this.#config)) this.#build();
    if (this.#isStale("shine", this.#tiles, levels)) {
      for (const tile of this.#tiles) tile.shine(levels?.[fixtures.indexOf(tile.fixture)]);
    }
    const { states, entities, devices, localize, formatEntityState } = this.#hass;
    const ids = fixtures.flatMap(({ entity_id, fill, source }) => [entity_id, fill, source]);
    const shown = [...ids, ...Object.values(controls)].map((id) => states[id]);
    const words = [entities, devices, localize, formatEntityState, problem];
    const reach = levels && "reachable";
    if (this.#isStale("describe", this.#tiles, controls, alerts, reach, ...words, ...shown)) {
      this.#describe();
    }
    if (focused && !this.shadowRoot.activeElement) this.#refocus(focused, place);
  }

  // An element that moves or goes drops the focus, and the keyboard would start over at the page's top.
  #refocus(focused, place) {
    const { buttons } = this.#alerts;
    const neighbour = buttons[Math.min(place, buttons.length - 1)] ?? this.#part("ha-card");
    (focused.isConnected ? focused : neighbour).focus({ preventScroll: true });
  }

  #build() {
    const { color, colors } = this.#config;
    this.#tiles = chosen(this.#stream.fixtures, this.#config).map(
      (fixture) => new Tile(fixture, cssColor(colors?.[fixture.entity_id] ?? color), this.#actions),
    );
    this.#part(".board").replaceChildren(...this.#tiles.map((tile) => tile.element));
  }

  #status() {
    const { levels, problem } = this.#stream;
    if (!this.#config.device) return text("choose_chip");
    if (levels === null) return problem || this.#hass.localize("state.default.unavailable");
    return levels && !this.#tiles.length ? text("nothing_to_show") : "";
  }

  #describe() {
    const hass = this.#hass;
    const { controls, alerts, levels } = this.#stream;
    const device = hass.devices[this.#config.device];
    const standby = hass.states[controls.standby];
    const dimmer = this.#config.hide_dimmer ? undefined : hass.states[controls.dimmer];
    write(this.#part("h2"), String(this.#config.title ?? device?.name_by_user ?? device?.name ?? ""));
    write(this.#part("p"), this.#status());
    for (const tile of this.#tiles) tile.describe(hass, Boolean(levels));
    this.#dimmer.describe(dimmer, Boolean(levels));
    this.#standby.describe(standby);
    this.#alerts.describe(hass, alerts, this.#tiles);
    this.#part("header").hidden = !this.#part("header").textContent;
    this.#part("ha-card").classList.toggle("standby", standby?.state === "on");
  }
}

// The frontend swaps window.customElements as it starts, and loses what was defined before.
customElements.whenDefined("home-assistant").then(async () => {
  // The lights can be worked even without the card's words.
  await loadTexts().catch(console.error);
  if (window.customElements.get(TAG)) return;
  window.customElements.define(TAG, Card);
  window.customElements.define(`${TAG}-editor`, Editor);
  window.customCards ??= [];
  window.customCards.push({
    type: TAG,
    preview: true,
    getEntitySuggestion,
    get name() {
      return text("name");
    },
    get description() {
      return text("description");
    },
  });
});
