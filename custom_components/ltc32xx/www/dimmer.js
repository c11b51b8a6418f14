// The chip's dimmer, as a slider.

import { html, write } from "./dom.js";
import { listen } from "./gestures.js";
import { Setting } from "./setting.js";
import { percent, text } from "./texts.js";

const MARKUP = `<div class="dimmer" role="slider" tabindex="0" aria-valuemin="1" aria-valuemax="100" hidden>
  <ha-icon icon="mdi:brightness-6"></ha-icon><span class="label"></span><span class="value"></span>
</div>`;

export class Dimmer {
  element = html(MARKUP);
  #setting;
  #state;
  #reachable;

  constructor({ call, open }) {
    this.#setting = new Setting(
      (value) => call("number.set_value", this.#state?.entity_id, { value }),
      () => this.describe(this.#state, this.#reachable),
    );
    const point = ({ x }) => {
      const { left, width } = this.element.getBoundingClientRect();
      this.#setting.set((100 * (x - left)) / width);
    };
    listen(this.element, {
      tap: point,
      hold: () => open(this.#state.entity_id),
      drag: () => point,
      step: (next) => this.#setting.set(next(this.#percent)),
    });
  }

  get #percent() {
    return this.#setting.wanted ?? (Number(this.#state?.state) || 0);
  }

  describe(state, reachable) {
    this.#state = state;
    this.#reachable = reachable;
    const value = this.#percent;
    Object.assign(this.element, {
      hidden: !state,
      ariaLabel: text("dimmer"),
      ariaValueNow: value,
      ariaValueText: percent(value),
      ariaDisabled: !reachable || !value,
    });
    write(this.element.querySelector(".label"), text("dimmer"));
    write(this.element.querySelector(".value"), value ? percent(value) : "");
    this.element.style.setProperty("--percent", `${value}%`);
  }
}
