// Says that the chip is in standby, with a button that ends it.

import { html, write } from "./dom.js";
import { text } from "./texts.js";

const BUTTON = `<button class="notice">
  <ha-icon icon="mdi:power-sleep"></ha-icon><span></span><ha-icon icon="mdi:close"></ha-icon>
</button>`;

export class Standby {
  element = html('<div aria-live="polite"></div>');
  #button = html(BUTTON);
  #entityId;

  constructor({ call }) {
    this.#button.addEventListener("click", () => call("switch.turn_off", this.#entityId));
  }

  describe(state) {
    this.#entityId = state?.entity_id;
    this.#button.ariaLabel = this.#button.title = text("leave_standby");
    write(this.#button.querySelector("span"), text("standby"));
    if (state?.state !== "on") this.#button.remove();
    else if (!this.#button.parentNode) this.element.append(this.#button);
  }
}
