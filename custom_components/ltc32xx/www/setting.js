// A percentage that the user is changing: shown at once, and sent no faster than it is taken.

const PAUSE_MS = 100;
const LINGER_MS = 1000;

export class Setting {
  // Undefined once the entity's own state has had time to catch up.
  wanted;
  #send;
  #changed;
  #sending = false;
  #linger;

  constructor(send, changed) {
    this.#send = send;
    this.#changed = changed;
  }

  set(value) {
    const wanted = Math.min(Math.max(Math.round(value), 1), 100);
    if (wanted === this.wanted) return;
    this.wanted = wanted;
    clearTimeout(this.#linger);
    this.#changed();
    if (!this.#sending) this.#sendNewest();
  }

  async #sendNewest() {
    this.#sending = true;
    let sent;
    while (sent !== this.wanted) {
      sent = this.wanted;
      await Promise.all([this.#send(sent), new Promise((done) => setTimeout(done, PAUSE_MS))]);
    }
    this.#sending = false;
    this.#linger = setTimeout(() => {
      this.wanted = undefined;
      this.#changed();
    }, LINGER_MS);
  }
}
