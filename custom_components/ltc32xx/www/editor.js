// The card's options: their form, and their check.

import { cssColor } from "./colors.js";
import { fire } from "./dom.js";
import { DOMAIN, Stream } from "./stream.js";
import { text } from "./texts.js";
import { nameOf } from "./tile.js";

export const MANUFACTURER = "Analog Devices";

const VALID = {
  entities: (value) => Array.isArray(value) && value.every((id) => typeof id === "string"),
  color: cssColor,
  colors: (value) => value.constructor === Object && Object.values(value).every(cssColor),
  hide_dimmer: (value) => typeof value === "boolean",
};

export function check(config) {
  for (const [option, valid] of Object.entries(VALID)) {
    const value = config[option] ?? undefined;
    if (value !== undefined && !valid(value)) {
      const values = { option, value: JSON.stringify(value) };
      // The words are missing for a moment while the language changes.
      throw new Error(text("invalid_option", values) || `${option}: ${values.value}`);
    }
  }
}

// Returns the fixtures that the options choose, in their order.
export function chosen(fixtures, { entities }) {
  if (!entities?.length) return fixtures;
  return entities.flatMap((id) => fixtures.filter((fixture) => fixture.entity_id === id));
}

function withoutBlanks(options) {
  const filled = (value) => value && (typeof value !== "object" || Object.keys(value).length);
  return Object.fromEntries(Object.entries(options).filter(([, value]) => filled(value)));
}

export class Editor extends HTMLElement {
  #form = document.createElement("ha-form");
  #stream = new Stream(() => this.#stream.fixtures !== this.#fixtures && this.#update());
  #hass;
  #config;
  #fixtures;

  constructor() {
    super();
    this.attachShadow({ mode: "open" }).append(this.#form);
    this.#form.computeLabel = ({ name }) => {
      if (name === "title") return this.#hass.localize("ui.panel.lovelace.editor.card.generic.title");
      return text(name) || nameOf(this.#hass, name);
    };
    this.#form.computeHelper = ({ name }) => text(`${name}_hint`);
    this.#form.addEventListener("value-changed", (event) => this.#edited(event.detail.value));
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

  #edited({ entities, colors, color, hide_dimmer, ...config }) {
    // Another chip has other lights.
    const sameChip = config.device === this.#config.device;
    const lights = sameChip ? { entities, colors: withoutBlanks(colors ?? {}) } : {};
    const options = withoutBlanks({ ...lights, color, hide_dimmer });
    fire(this, "config-changed", { config: { ...config, ...options } });
  }

  #update() {
    if (!this.#hass || !this.#config || !this.isConnected) return;
    this.#stream.follow(this.#hass, this.#config.device);
    if (this.#config !== this.#form.data || this.#stream.fixtures !== this.#fixtures) {
      this.#fixtures = this.#stream.fixtures;
      Object.assign(this.#form, { data: this.#config, schema: this.#schema() });
    }
    this.#form.hass = this.#hass;
  }

  #schema() {
    const filter = { integration: DOMAIN, manufacturer: MANUFACTURER };
    const include_entities = this.#fixtures.map((fixture) => fixture.entity_id);
    const color = { ui_color: {} };
    const colors = chosen(this.#fixtures, this.#config)
      .filter((fixture) => !fixture.mixes)
      .map((fixture) => ({ name: fixture.entity_id, selector: color }));
    return [
      { name: "device", required: true, selector: { device: { filter } } },
      { name: "title", selector: { text: {} } },
      { name: "entities", selector: { entity: { include_entities, multiple: true, reorder: true } } },
      { name: "color", selector: color },
      ...(colors.length ? [{ name: "colors", type: "expandable", schema: colors }] : []),
      { name: "hide_dimmer", selector: { boolean: {} } },
    ];
  }
}
