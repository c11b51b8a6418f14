// Shows a chip as a board of LEDs, drawn from what the chip has acknowledged.

const DOMAIN = "ltc32xx";
const TAG = "ltc32xx-card";
const HOLD_MS = 500;
const RETRY_MS = 3000;

const PLAIN = [255, 196, 96];
const COLORS = {
  red: [255, 0, 0],
  green: [0, 255, 0],
  blue: [0, 0, 255],
  white: [255, 255, 255],
  warm: [255, 170, 90],
  cold: [200, 220, 255],
  main: [255, 250, 235],
  sub: [255, 250, 235],
  cam: [255, 255, 255],
};

const TEMPLATE = `
<style>
  ha-card { height: 100%; box-sizing: border-box; padding: 16px; }
  h2 { margin: 0 0 12px; font-size: 20px; font-weight: 400; overflow-wrap: anywhere; }
  p { margin: 0 0 12px; color: var(--secondary-text-color); }
  h2:empty, p:empty { display: none; }
  .board { display: grid; gap: 8px; grid-template-columns: repeat(auto-fill, minmax(64px, 1fr)); }
  button {
    min-width: 0; padding: 0; border: 0; border-radius: 12px; background: none;
    color: var(--primary-text-color); font: inherit; font-size: 12px; cursor: pointer;
    display: flex; flex-direction: column; user-select: none; -webkit-user-select: none;
    touch-action: manipulation; -webkit-touch-callout: none;
  }
  button.wide { grid-column: span 2; }
  button:focus-visible { outline: 2px solid var(--primary-color); outline-offset: 2px; }
  button[aria-disabled="true"] { opacity: 0.4; cursor: default; }
  /* Dark in every theme: a white LED cannot glow on a white card. */
  .window {
    display: flex; flex-wrap: wrap; gap: 0 5px; align-items: center; justify-content: center;
    box-sizing: border-box; width: 100%; min-height: 52px; padding: 8px 4px; overflow: hidden;
    border: 1px solid var(--divider-color); border-radius: 12px; background: #12171a;
  }
  .led { width: 22px; height: 22px; border-radius: 50%; background: #30373c; }
  .several .led { width: 15px; height: 15px; }
  .led::after {
    content: ""; display: block; height: 100%; border-radius: 50%; opacity: var(--level, 0);
    background: radial-gradient(circle, #fff 0, var(--color) 55%);
    box-shadow: 0 0 12px 4px var(--color);
  }
  .name { width: 100%; padding: 4px 0 2px; overflow-wrap: anywhere; }
</style>
<ha-card><h2></h2><p role="status"></p><div class="board"></div></ha-card>`;

function element(tag, className, parent) {
  return parent.appendChild(Object.assign(document.createElement(tag), { className }));
}

// Mixes the outputs that shine through one lens into its colour and strength.
function mix(colors, levels) {
  const sum = [0, 1, 2].map((part) =>
    colors.reduce((total, name, i) => total + (COLORS[name] ?? PLAIN)[part] * levels[i], 0),
  );
  const peak = Math.max(...sum) || 1;
  return {
    color: `rgb(${sum.map((part) => Math.round((255 * part) / peak))})`,
    // The eye sees a dim LED as much brighter than its current.
    level: Math.sqrt(Math.max(...levels)),
  };
}

// One light or switch: a button that holds its LEDs.
class Tile {
  constructor(fixture, board, { toggle, open }) {
    this.entityId = fixture.entity_id;
    this.colors = fixture.colors;
    this.button = element("button", "", board);
    const window = element("span", "window", this.button);
    this.name = element("span", "name", this.button);

    // Each lens, as the outputs that shine through it.
    const lenses = fixture.mixes
      ? [fixture.colors.map((_, output) => output)]
      : fixture.leds.flatMap((count, output) => Array(count).fill([output]));
    this.leds = lenses.map((outputs) => [element("span", "led", window), outputs]);
    window.classList.toggle("several", lenses.length > 1);
    this.button.classList.toggle("wide", lenses.length > 2);
    this.#listen(() => toggle(this.entityId), () => open(this.entityId));
  }

  #listen(toggle, open) {
    let timer;
    let held = false;
    const on = (type, listener) => this.button.addEventListener(type, listener);
    const hold = () => {
      clearTimeout(timer);
      held = true;
      open();
    };
    on("pointerdown", () => {
      held = false;
      timer = setTimeout(hold, HOLD_MS);
    });
    for (const type of ["pointerup", "pointerleave", "pointercancel"]) {
      on(type, () => clearTimeout(timer));
    }
    on("contextmenu", (event) => {
      event.preventDefault();
      hold();
    });
    on("keydown", (event) => {
      held = false;
      if (event.key === "Enter" && event.shiftKey) {
        event.preventDefault();
        hold();
      }
    });
    on("click", () => {
      if (!held && this.button.ariaDisabled !== "true") toggle();
      held = false;
    });
  }

  describe(hass, reachable) {
    const state = hass.states[this.entityId];
    const name = hass.entities[this.entityId]?.name ?? state?.attributes.friendly_name;
    this.name.textContent = name ?? this.entityId;
    this.button.ariaPressed = state?.state === "on";
    this.button.ariaDisabled = !reachable || !state || state.state === "unavailable";
  }

  shine(levels) {
    for (const [led, outputs] of this.leds) {
      const { color, level } = mix(
        outputs.map((output) => this.colors[output]),
        outputs.map((output) => levels?.[output] ?? 0),
      );
      led.style.setProperty("--color", color);
      led.style.setProperty("--level", level);
    }
  }
}

class LTC32xxCard extends HTMLElement {
  #hass;
  #config;
  #tiles = [];
  // Undefined until the first event, and null while the chip cannot be reached.
  #levels;
  #problem = "";
  #subscription;
  #retry;

  static getConfigForm() {
    const filter = { integration: DOMAIN, manufacturer: "Analog Devices" };
    const labels = { device: "Chip", title: "Title" };
    return {
      schema: [
        { name: "device", required: true, selector: { device: { filter } } },
        { name: "title", selector: { text: {} } },
      ],
      computeLabel: ({ name }) => labels[name],
    };
  }

  static getStubConfig(hass) {
    const chip = Object.values(hass.devices).find(
      (device) => !device.via_device_id && device.identifiers.some(([d]) => d === DOMAIN),
    );
    return { device: chip?.id };
  }

  constructor() {
    super();
    this.attachShadow({ mode: "open" }).innerHTML = TEMPLATE;
  }

  setConfig(config) {
    if (config.device !== this.#config?.device) {
      this.#unsubscribe();
      this.#problem = "";
      this.#receive({ fixtures: [], levels: undefined });
    }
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
    this.#unsubscribe();
  }

  getCardSize() {
    return 1 + 2 * Math.ceil(this.#tiles.length / 6);
  }

  getGridOptions() {
    return { columns: 12, min_columns: 6 };
  }

  #update() {
    if (!this.#hass || !this.#config) return;
    if (!this.#hass.connected) {
      // A subscription ends with its connection.
      clearTimeout(this.#retry);
      this.#subscription = undefined;
      this.#receive({ levels: null });
    } else if (this.isConnected && this.#config.device && !this.#subscription) {
      this.#subscribe();
    }
    this.#describe();
  }

  #subscribe() {
    const subscription = this.#hass.connection.subscribeMessage(
      (news) => subscription === this.#subscription && this.#receive(news),
      { type: `${DOMAIN}/subscribe`, device_id: String(this.#config.device) },
      { resubscribe: false },
    );
    this.#subscription = subscription;
    subscription.catch(async (error) => {
      const localize = await this.#hass.loadBackendTranslation("exceptions", DOMAIN);
      if (subscription !== this.#subscription) return;
      this.#problem = localize(`component.${DOMAIN}.exceptions.${error.translation_key}.message`);
      this.#levels = null;
      this.#describe();
      // Home Assistant may still be starting.
      this.#retry = setTimeout(() => this.#subscribe(), RETRY_MS);
    });
  }

  #unsubscribe() {
    clearTimeout(this.#retry);
    this.#subscription?.then((stop) => stop()).catch(() => {});
    this.#subscription = undefined;
  }

  #receive(news) {
    const before = this.#levels;
    if ("levels" in news) this.#levels = news.levels;
    if (news.fixtures) this.#build(news.fixtures);
    if (this.#levels) this.#problem = "";
    this.#tiles.forEach((tile, i) => tile.shine(this.#levels?.[i]));
    if (news.fixtures || !before || !this.#levels) this.#describe();
  }

  #build(fixtures) {
    const board = this.shadowRoot.querySelector(".board");
    const actions = {
      toggle: (entityId) =>
        this.#hass.callService(entityId.split(".")[0], "toggle", { entity_id: entityId }),
      open: (entityId) =>
        this.dispatchEvent(
          new CustomEvent("hass-more-info", { detail: { entityId }, bubbles: true, composed: true }),
        ),
    };
    board.replaceChildren();
    this.#tiles = fixtures.map((fixture) => new Tile(fixture, board, actions));
  }

  #describe() {
    const hass = this.#hass;
    if (!hass || !this.#config) return;
    const { device: id, title } = this.#config;
    const device = hass.devices[id];
    let status = this.#problem;
    if (!id) status = "Choose a chip in the card's editor.";
    else if (this.#levels === null) status ||= hass.localize("state.default.unavailable");

    this.shadowRoot.querySelector("h2").textContent =
      title ?? device?.name_by_user ?? device?.name ?? "";
    const note = this.shadowRoot.querySelector("p");
    // A screen reader would repeat it at every rewrite.
    if (note.textContent !== status) note.textContent = status;
    for (const tile of this.#tiles) tile.describe(hass, Boolean(this.#levels));
  }
}

// The frontend swaps window.customElements as it starts, and loses what was defined before.
customElements.whenDefined("home-assistant").then(() => {
  if (window.customElements.get(TAG)) return;
  window.customElements.define(TAG, LTC32xxCard);
  (window.customCards ??= []).push({
    type: TAG,
    name: "LTC32xx LED board",
    description: "The LEDs of one chip, live: blinks, fades and colours.",
    preview: true,
  });
});
