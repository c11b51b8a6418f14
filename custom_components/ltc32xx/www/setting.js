// A percentage that the user is dragging. The card shows each new value at once. Home Assistant is
// sent only the newest, and only after it has answered the call before.

const SHORTEST_INTERVAL_MS = 100;
// After the last call, the entity's state is given this long to arrive.
const CATCH_UP_MS = 1000;

export class Setting {
  // The value that the user has chosen. It is undefined when the entity's state is to be shown.
  wanted;
  #lowest;
  #send;
  #onChange;
  #isSending = false;
  #catchUpTimer;

  constructor({ lowest, send, onChange }) {
    this.#lowest = lowest;
    this.#send = send;
    this.#onChange = onChange;
  }

  set(percent) {
    const wanted = Math.min(Math.max(Math.round(percent), this.#lowest), 100);
    if (wanted === this.wanted) return;
    this.wanted = wanted;
    clearTimeout(this.#catchUpTimer);
    this.#onChange();
    if (!this.#isSending) this.#sendNewest();
  }

  async #sendNewest() {
    this.#isSending = true;
    let sent;
    while (sent !== this.wanted) {
      sent = this.wanted;
      const interval = new Promise((resolve) => setTimeout(resolve, SHORTEST_INTERVAL_MS));
      await Promise.all([this.#send(sent), interval]);
    }
    this.#isSending = false;
    this.#catchUpTimer = setTimeout(() => this.#forget(), CATCH_UP_MS);
  }

  #forget() {
    this.wanted = undefined;
    this.#onChange();
  }
}
