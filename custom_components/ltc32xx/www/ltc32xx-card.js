// Shows a chip as a board of LEDs, drawn from what the chip has acknowledged.

import { cssColor } from "./colors.js";
import { Dimmer } from "./dimmer.js";
import { fire, write } from "./dom.js";
import { check, chosen, Editor, MANUFACTURER } from "./editor.js";
import { Notices } from "./notices.js";
import { DOMAIN, Stream } from "./stream.js";
import { STYLES } from "./styles.js";
import { text } from "./texts.js";
import { Tile } from "./tile.js";

const TAG = "ltc32xx-card";
const MARKUP = `<style>${STYLES}</style>
<ha-card><header><h2></h2></header><p role="status"></p><div class="board"></div></ha-card>`;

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
  #notices = new Notices(this.#actions);
  #dimmer = new Dimmer(this.#actions);
  #tiles = [];
  #inputs = {};

  static async getConfigElement() {
    // The frontend loads ha-form only with one of its own editors.
    await window.customElements.get("hui-tile-card")?.getConfigElement();
    return document.createElement(`${TAG}-editor`);
  }

  static getStubConfig(hass) {
    const chip = Object.values(hass.devices).find(
      ({ manufacturer, identifiers }) =>
        manufacturer === MANUFACTURER && identifiers.some(([domain]) => domain === DOMAIN),
    );
    return { device: chip?.id };
  }

  constructor() {
    super();
    this.attachShadow({ mode: "open" }).innerHTML = MARKUP;
    this.#part("header").append(this.#notices.element);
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
    return 2 + 2 * (rows + Math.ceil((this.#tiles.length - rows) / 6));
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
    const { fixtures, controls, levels, problem } = this.#stream;
    if (this.#isStale("build", fixtures, this.#config)) this.#build();
    if (this.#isStale("shine", this.#tiles, levels)) {
      for (const tile of this.#tiles) tile.shine(levels?.[fixtures.indexOf(tile.fixture)]);
    }
    const { states, entities, devices, localize, formatEntityState } = this.#hass;
    const ids = [...fixtures.map((fixture) => fixture.entity_id), ...Object.values(controls)];
    const words = [entities, devices, localize, formatEntityState, problem];
    const reach = levels && "reachable";
    if (this.#isStale("describe", this.#tiles, controls, reach, ...words, ...ids.map((id) => states[id]))) {
      this.#describe();
    }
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
    const { controls, levels } = this.#stream;
    const device = hass.devices[this.#config.device];
    const standby = hass.states[controls.standby];
    const dimmer = this.#config.hide_dimmer ? undefined : hass.states[controls.dimmer];
    write(this.#part("h2"), String(this.#config.title ?? device?.name_by_user ?? device?.name ?? ""));
    write(this.#part("p"), this.#status());
    for (const tile of this.#tiles) tile.describe(hass, Boolean(levels));
    this.#dimmer.describe(dimmer, Boolean(levels));
    this.#notices.describe(hass, standby, this.#tiles.map((tile) => tile.state));
    this.#part("header").hidden = !this.#part("header").textContent;
    this.#part("ha-card").classList.toggle("standby", standby?.state === "on");
  }
}

// The frontend swaps window.customElements as it starts, and loses what was defined before.
customElements.whenDefined("home-assistant").then(() => {
  if (window.customElements.get(TAG)) return;
  window.customElements.define(TAG, Card);
  window.customElements.define(`${TAG}-editor`, Editor);
  window.customCards ??= [];
  window.customCards.push({
    type: TAG,
    preview: true,
    get name() {
      return text("name");
    },
    get description() {
      return text("description");
    },
  });
});
