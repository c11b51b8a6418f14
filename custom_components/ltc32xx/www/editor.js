// The form for the card's options.

import { DOMAIN, MANUFACTURER } from "./const.js";
import { fireEvent } from "./dom.js";
import { checkOptions, chosenFixtures } from "./options.js";
import { Stream } from "./stream.js";
import { lightName, text } from "./texts.js";

const COLOR_SELECTOR = { ui_color: {} };

function isBlank(value) {
  if (!value) return true;
  return typeof value === "object" && Object.keys(value).length === 0;
}

function withoutBlanks(options) {
  const filledIn = Object.entries(options).filter(([, value]) => !isBlank(value));
  return Object.fromEntries(filledIn);
}

export class Editor extends HTMLElement {
  #form = document.createElement("ha-form");
  // The form needs the stream only to know the chip's lights.
  #stream = new Stream(() => {
    if (this.#hasOtherFixtures) this.#update();
  });
  #hass;
  #config;
  // Those that the form was last built for.
  #fixtures;

  constructor() {
    super();
    this.attachShadow({ mode: "open" }).append(this.#form);
    this.#form.computeLabel = (field) => this.#labelOf(field.name);
    this.#form.computeHelper = (field) => text(`${field.name}_hint`);
    this.#form.addEventListener("value-changed", (event) => this.#edited(event.detail.value));
  }

  setConfig(config) {
    checkOptions(config);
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

  get #hasOtherFixtures() {
    return this.#stream.parts.fixtures !== this.#fixtures;
  }

  #labelOf(fieldName) {
    if (fieldName === "title") {
      return this.#hass.localize("ui.panel.lovelace.editor.card.generic.title");
    }
    // The field for one LED's colour is named after its entity, and has no text of its own.
    return text(fieldName) || lightName(this.#hass, fieldName);
  }

  // Hands the dashboard the new options, without those that the user has left blank.
  #edited({ entities, colors, color, hide_dimmer, ...otherOptions }) {
    let options = { color, hide_dimmer };
    // When another chip is chosen, the options that name the old chip's lights are dropped.
    if (otherOptions.device === this.#config.device) {
      options = { entities, colors: withoutBlanks(colors ?? {}), ...options };
    }
    const config = { ...otherOptions, ...withoutBlanks(options) };
    fireEvent(this, "config-changed", { config });
  }

  #update() {
    if (!this.#hass || !this.#config || !this.isConnected) return;
    this.#stream.follow(this.#hass, this.#config.device);
    if (this.#config !== this.#form.data || this.#hasOtherFixtures) {
      this.#fixtures = this.#stream.parts.fixtures;
      this.#form.data = this.#config;
      this.#form.schema = this.#schema();
    }
    this.#form.hass = this.#hass;
  }

  #schema() {
    const chips = { filter: { integration: DOMAIN, manufacturer: MANUFACTURER } };
    const lights = {
      include_entities: this.#fixtures.map((fixture) => fixture.entity_id),
      multiple: true,
      reorder: true,
    };
    return [
      { name: "device", required: true, selector: { device: chips } },
      { name: "title", selector: { text: {} } },
      { name: "entities", selector: { entity: lights } },
      { name: "color", selector: COLOR_SELECTOR },
      ...this.#colorsSection(),
      { name: "hide_dimmer", selector: { boolean: {} } },
    ];
  }

  // Returns the section with a field for each single-colour LED, unless the card shows none.
  #colorsSection() {
    const shown = chosenFixtures(this.#fixtures, this.#config);
    const singleColored = shown.filter((fixture) => !fixture.mixes);
    if (!singleColored.length) return [];
    const schema = singleColored.map((fixture) => ({
      name: fixture.entity_id,
      selector: COLOR_SELECTOR,
    }));
    return [{ name: "colors", type: "expandable", schema }];
  }
}
