// The card's subscription to one chip. It subscribes again after a restart of Home Assistant.

import { DOMAIN } from "./const.js";

const RETRY_MS = 3000;

// What the server has sent. An event replaces some of these parts, and leaves the others.
const NO_PARTS = {
  // "chip_removed", "chip_disabled" or "device_disabled", if one of those is so.
  absence: null,
  // The chip's enabled lights and switches, and how each is wired.
  fixtures: [],
  // The entity ids of its disabled ones.
  disabled: [],
  // The entity ids of the dimmer and of standby.
  controls: {},
  // Each light's alerts, beginning with the one on top.
  alerts: [],
  // Each light's active statuses, in the same form.
  statuses: [],
  // The rules and statuses of those lights, each with its causes and its sensors without a value.
  rules: [],
  // "standby" or "dimmer", by the entity id of each fixture that is dark for that reason.
  hidden: {},
  // The `percent` and `seconds_left` of each row, by its entity id.
  fills: {},
  // The level of each fixture's outputs. It is null while the chip cannot be reached.
  levels: undefined,
};

export class Stream {
  parts = NO_PARTS;
  // Why the server has refused the subscription, in the user's language.
  refusal = "";
  #onChange;
  #hass;
  #deviceId;
  #language;
  // A promise of the function that unsubscribes.
  #subscription;
  #retryTimer;

  constructor(onChange) {
    this.#onChange = onChange;
  }

  // Subscribes if that is needed. Call it with each new `hass`.
  follow(hass, deviceId) {
    this.#hass = hass;
    if (deviceId !== this.#deviceId) {
      this.stop();
      this.#deviceId = deviceId;
      this.parts = NO_PARTS;
      this.refusal = "";
    }
    // The server puts the names of alerts in the language that the subscription gives.
    if (hass.language !== this.#language) {
      this.stop();
      this.#language = hass.language;
    }
    if (!hass.connected) {
      // The subscription has ended with the connection, so there is nothing to unsubscribe.
      clearTimeout(this.#retryTimer);
      this.#subscription = undefined;
      this.parts = { ...this.parts, levels: null };
    } else if (deviceId && !this.#subscription) {
      this.#subscribe();
    }
  }

  stop() {
    clearTimeout(this.#retryTimer);
    // A subscription that was refused, or whose connection is lost, has ended already.
    this.#subscription?.then((unsubscribe) => unsubscribe()).catch(() => {});
    this.#subscription = undefined;
  }

  #subscribe() {
    const command = {
      type: `${DOMAIN}/subscribe`,
      device_id: String(this.#deviceId),
      language: this.#language,
    };
    // Answers can still arrive for a subscription that has been stopped or replaced.
    const isCurrent = () => subscription === this.#subscription;
    const onEvent = (parts) => {
      if (isCurrent()) this.#receive(parts);
    };
    const subscription = this.#hass.connection.subscribeMessage(onEvent, command, {
      resubscribe: false,
    });
    this.#subscription = subscription;

    subscription.catch(async (error) => {
      const refusal = await this.#translate(error);
      if (!isCurrent()) return;
      // A chip that was removed while the page was disconnected must not leave its tiles behind.
      const kept = error.code === "not_found" ? NO_PARTS : this.parts;
      this.#receive({ ...kept, levels: null, alerts: [], statuses: [], rules: [] }, refusal);
      // Home Assistant may still be starting, and not know the command yet.
      this.#retryTimer = setTimeout(() => this.#subscribe(), RETRY_MS);
    });
  }

  #receive(parts, refusal = "") {
    this.parts = { ...this.parts, ...parts };
    this.refusal = refusal;
    this.#onChange();
  }

  async #translate(error) {
    const localize = await this.#hass.loadBackendTranslation("exceptions", DOMAIN);
    return localize(`component.${DOMAIN}.exceptions.${error.translation_key}.message`);
  }
}
