// Follows what one chip shows, through restarts of Home Assistant.

export const DOMAIN = "ltc32xx";
const RETRY_MS = 3000;

export class Stream {
  fixtures;
  controls;
  alerts;
  // Undefined until the first event, and null while the chip cannot be reached.
  levels;
  problem;
  #changed;
  #hass;
  #device;
  #subscription;
  #retry;

  constructor(changed) {
    this.#changed = changed;
    this.#forget();
  }

  follow(hass, device) {
    this.#hass = hass;
    if (device !== this.#device) {
      this.stop();
      this.#device = device;
      this.#forget();
    }
    if (!hass.connected) {
      // A subscription ends with its connection.
      clearTimeout(this.#retry);
      this.#subscription = undefined;
      this.levels = null;
    } else if (device && !this.#subscription) {
      this.#subscribe();
    }
  }

  stop() {
    clearTimeout(this.#retry);
    this.#subscription?.then((stop) => stop()).catch(() => {});
    this.#subscription = undefined;
  }

  #forget() {
    Object.assign(this, { fixtures: [], controls: {}, alerts: [], levels: undefined, problem: "" });
  }

  #receive(news) {
    Object.assign(this, { problem: "" }, news);
    this.#changed();
  }

  #subscribe() {
    const subscription = this.#hass.connection.subscribeMessage(
      (news) => subscription === this.#subscription && this.#receive(news),
      { type: `${DOMAIN}/subscribe`, device_id: String(this.#device) },
      { resubscribe: false },
    );
    this.#subscription = subscription;
    subscription.catch(async (error) => {
      const localize = await this.#hass.loadBackendTranslation("exceptions", DOMAIN);
      if (subscription !== this.#subscription) return;
      const problem = localize(`component.${DOMAIN}.exceptions.${error.translation_key}.message`);
      this.#receive({ levels: null, alerts: [], problem });
      // Home Assistant may still be starting.
      this.#retry = setTimeout(() => this.#subscribe(), RETRY_MS);
    });
  }
}
