// A button that says that the chip is in standby, and ends it.

import { createElement, setText } from "./dom.js";
import { text } from "./texts.js";

const BUTTON = `<button class="leave-standby">
  <ha-icon icon="mdi:power-sleep"></ha-icon>
  <span></span>
  <ha-icon icon="mdi:close"></ha-icon>
</button>`;

export class Standby {
  // This stays in the card, so that a screen reader announces the button when it is added.
  element = createElement('<div aria-live="polite"></div>');
  #button = createElement(BUTTON);
  #entityId;

  constructor(actions) {
    this.#button.addEventListener("click", () => actions.call("switch.turn_off", this.#entityId));
  }

  update(state) {
    this.#entityId = state?.entity_id;
    this.#button.ariaLabel = text("leave_standby");
    this.#button.title = text("leave_standby");
    setText(this.#button.querySelector("span"), text("standby"));
    if (state?.state !== "on") {
      this.#button.remove();
    } else if (!this.#button.parentNode) {
      this.element.append(this.#button);
    }
  }
}
