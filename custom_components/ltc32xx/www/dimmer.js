// The chip's dimmer, as a slider.

import { createElement, setText } from "./dom.js";
import { listenForGestures } from "./gestures.js";
import { Setting } from "./setting.js";
import { formatPercent, text } from "./texts.js";

const MARKUP = `<div class="dimmer" role="slider" tabindex="0" aria-valuemin="0" aria-valuemax="100" hidden>
  <ha-icon icon="mdi:brightness-6"></ha-icon>
  <span class="label"></span>
  <span class="value"></span>
</div>`;

export class Dimmer {
  element = createElement(MARKUP);
  #setting;
  #state;
  #isReachable;

  constructor(actions) {
    this.#setting = new Setting({
      lowest: 0,
      send: (value) => actions.call("number.set_value", this.#state?.entity_id, { value }),
      onChange: () => this.#render(),
    });
    listenForGestures(this.element, {
      tap: (event) => this.#moveTo(event),
      hold: () => actions.openMoreInfo(this.#state.entity_id),
      drag: () => (event) => this.#moveTo(event),
      step: (next) => this.#setting.set(next(this.#percent)),
    });
  }

  // Without a state, the slider is hidden.
  update(state, isReachable) {
    this.#state = state;
    this.#isReachable = isReachable;
    this.#render();
  }

  // It is NaN while the entity has no value.
  get #percent() {
    return this.#setting.wanted ?? Number(this.#state?.state);
  }

  #moveTo(pointer) {
    const { left, width } = this.element.getBoundingClientRect();
    this.#setting.set((100 * (pointer.x - left)) / width);
  }

  #render() {
    const slider = this.element;
    const hasValue = !Number.isNaN(this.#percent);
    const percent = hasValue ? this.#percent : 0;
    const value = hasValue ? formatPercent(percent) : "";
    slider.hidden = !this.#state;
    slider.ariaLabel = text("dimmer");
    slider.ariaValueNow = percent;
    slider.ariaValueText = value;
    slider.ariaDisabled = !this.#isReachable || !hasValue;
    slider.style.setProperty("--percent", `${percent}%`);
    setText(slider.querySelector(".label"), text("dimmer"));
    setText(slider.querySelector(".value"), value);
  }
}
