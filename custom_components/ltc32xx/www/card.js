// The card: a chip as a board of LEDs, drawn from what the chip has acknowledged.

import { Alerts } from "./alerts.js";
import { cssColor } from "./colors.js";
import { DOMAIN, MANUFACTURER } from "./const.js";
import { Dimmer } from "./dimmer.js";
import { fireEvent, setText } from "./dom.js";
import { noticesFor } from "./notices.js";
import { checkOptions, chosenFixtures } from "./options.js";
import { Rules } from "./rules.js";
import { Standby } from "./standby.js";
import { Stream } from "./stream.js";
import { STYLES } from "./styles.js";
import { deviceName, entityName } from "./texts.js";
import { Tile } from "./tile.js";

export const EDITOR_TAG = "ltc32xx-card-editor";

// For the estimate of the card's height. The real number depends on its width.
const TILES_PER_LINE = 6;

const MARKUP = `<style>${STYLES}</style>
<ha-card tabindex="-1">
  <header><h2></h2></header>
  <p role="status"></p>
  <div class="board"></div>
</ha-card>`;

export function isChip(device) {
  if (device?.manufacturer !== MANUFACTURER) return false;
  return device.identifiers.some(([domain]) => domain === DOMAIN);
}

export class Card extends HTMLElement {
  #hass;
  #config;
  // What the parts of the card may do when they are pressed.
  #actions = {
    call: (action, entityId, data) => this.#call(action, entityId, data),
    openMoreInfo: (entityId) => fireEvent(this, "hass-more-info", { entityId }),
  };
  #stream = new Stream(() => this.#draw());
  #standby = new Standby(this.#actions);
  #alerts = new Alerts(this.#actions);
  #rules = new Rules(this.#actions);
  #dimmer = new Dimmer(this.#actions);
  #tiles = [];
  // The inputs with which each step of drawing last ran.
  #lastInputs = {};

  static async getConfigElement() {
    // The editor needs ha-form, which the frontend loads only along with one of its own editors.
    await window.customElements.get("hui-tile-card")?.getConfigElement();
    return document.createElement(EDITOR_TAG);
  }

  static getStubConfig(hass) {
    const firstChip = Object.values(hass.devices).find(isChip);
    return { device: firstChip?.id };
  }

  constructor() {
    super();
    this.attachShadow({ mode: "open" }).innerHTML = MARKUP;
    this.#find("header").append(this.#standby.element);
    this.#find(".board").before(this.#alerts.element);
    this.#find("ha-card").append(this.#dimmer.element, this.#rules.element);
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

  // Returns the height in units of 50 px. The title and the dimmer take one each.
  getCardSize() {
    const rows = this.#tiles.filter((tile) => tile.isRow).length;
    const smallTiles = this.#tiles.length - rows;
    const linesOfTiles = rows + Math.ceil(smallTiles / TILES_PER_LINE);
    return 2 + this.#alerts.count + this.#rules.count + 2 * linesOfTiles;
  }

  getGridOptions() {
    return { columns: 12, min_columns: 6 };
  }

  #find(selector) {
    return this.shadowRoot.querySelector(selector);
  }

  async #call(action, entityId, data) {
    const [domain, service] = action.split(".");
    try {
      await this.#hass.callService(domain, service, data, { entity_id: entityId });
    } catch {
      // Home Assistant has shown the error to the user already.
    }
  }

  #update() {
    if (!this.#hass || !this.#config || !this.isConnected) return;
    this.#stream.follow(this.#hass, this.#config.device);
    this.#draw();
  }

  // This runs for every frame of an effect and for every change of state in the house, so each
  // step is skipped unless its inputs have changed.
  #draw() {
    const { fixtures, levels } = this.#stream.parts;
    const focused = this.shadowRoot.activeElement;
    const buttonIndex = focused ? this.#alerts.dismissButtons.indexOf(focused) : -1;

    if (this.#haveChanged("tiles", [fixtures, this.#config])) this.#buildTiles();
    if (this.#haveChanged("levels", [this.#tiles, levels])) this.#showLevels();
    if (this.#haveChanged("contents", this.#inputsOfContents())) this.#updateContents();

    const hasLostFocus = focused && !this.shadowRoot.activeElement;
    if (hasLostFocus) this.#restoreFocus(focused, buttonIndex);
  }

  // Returns whether any input of a step is another object than at the last call.
  #haveChanged(step, inputs) {
    const lastInputs = this.#lastInputs[step] ?? [];
    this.#lastInputs[step] = inputs;
    return inputs.some((input, index) => input !== lastInputs[index]);
  }

  // Returns all that `updateContents` depends on.
  #inputsOfContents() {
    const hass = this.#hass;
    const { levels, ...parts } = this.#stream.parts;
    const entityIds = [
      ...parts.fixtures.flatMap((fixture) => [fixture.entity_id, fixture.fill, fixture.source]),
      ...Object.values(parts.controls),
    ];
    const sensorIds = parts.rules.flatMap((rule) => [...rule.causes, ...rule.without_value]);
    return [
      this.#tiles,
      this.#stream.refusal,
      ...Object.values(parts),
      // Of the levels, it matters only whether they are still to come, null, or there.
      levels === null,
      Boolean(levels),
      // Names come from the first two, and the frontend replaces the others with the language.
      hass.entities,
      hass.devices,
      hass.localize,
      hass.formatEntityState,
      ...entityIds.map((entityId) => hass.states[entityId]),
      // The card shows only the name of a rule's sensor, and not its state.
      ...sensorIds.map((entityId) => entityName(hass, entityId)),
    ];
  }

  // An element loses the focus when it is moved or removed. The next Tab would then start at the
  // top of the page.
  #restoreFocus(lost, buttonIndex) {
    let target = lost;
    if (!lost.isConnected) {
      const buttons = this.#alerts.dismissButtons;
      const nearestButton = buttons[Math.min(buttonIndex, buttons.length - 1)];
      target = nearestButton ?? this.#find("ha-card");
    }
    target.focus({ preventScroll: true });
  }

  #buildTiles() {
    const config = this.#config;
    const fixtures = chosenFixtures(this.#stream.parts.fixtures, config);
    this.#tiles = fixtures.map((fixture) => {
      const colorName = config.colors?.[fixture.entity_id] ?? config.color;
      return new Tile(fixture, cssColor(colorName), this.#actions);
    });
    this.#find(".board").replaceChildren(...this.#tiles.map((tile) => tile.element));
  }

  #showLevels() {
    const { fixtures, levels } = this.#stream.parts;
    for (const tile of this.#tiles) {
      const index = fixtures.indexOf(tile.fixture);
      tile.leds.showLevels(levels?.[index]);
    }
  }

  #title() {
    const title = this.#config.title ?? deviceName(this.#hass, this.#config.device) ?? "";
    // YAML makes a number of `title: 2`.
    return String(title);
  }

  // Updates all but the LEDs.
  #updateContents() {
    const hass = this.#hass;
    const { parts } = this.#stream;
    const { controls, levels } = parts;
    const isReachable = Boolean(levels);
    const standby = hass.states[controls.standby];
    const dimmer = this.#config.hide_dimmer ? undefined : hass.states[controls.dimmer];
    const isInStandby = standby?.state === "on";
    const title = this.#title();

    setText(this.#find("h2"), title);
    setText(this.#find("p"), noticesFor(hass, this.#config, this.#stream).join("\n"));
    for (const tile of this.#tiles) tile.update(hass, parts);
    this.#dimmer.update(dimmer, isReachable);
    this.#standby.update(standby);
    this.#alerts.update(hass, parts, this.#tiles);
    this.#rules.update(hass, parts, this.#tiles);
    this.#find("header").hidden = !title && !isInStandby;
    this.#find("ha-card").classList.toggle("standby", isInStandby);
  }
}
