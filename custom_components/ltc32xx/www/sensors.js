// The sensors beneath an alert or a rule in a list: its causes, and those that have no value.

import { createElement, KeyedList, setText } from "./dom.js";
import { entityName, text } from "./texts.js";

// A rule can have hundreds of sensors. Only this many of a group show until the user asks for all.
const MOST_WHILE_FOLDED = 4;

// The toggle comes before the sensors, so that it stays in place and is near for the keyboard.
const GROUP = `<div class="sensors">
  <span class="detail label"></span>
  <button class="toggle"></button>
  <ul></ul>
</div>`;

const SENSOR = `<li>
  <button class="sensor" aria-haspopup="dialog">
    <ha-icon icon="mdi:help-circle-outline"></ha-icon>
    <span><span class="sensor-name"></span><span class="mark"></span></span>
  </button>
</li>`;

// A button with a sensor's name, which opens its dialog.
class SensorButton {
  element = createElement(SENSOR);

  constructor(sensor, actions) {
    this.#find("button").addEventListener("click", () => actions.openMoreInfo(sensor.key));
  }

  update(sensor, hass) {
    setText(this.#find(".sensor-name"), entityName(hass, sensor.key));
    setText(this.#find(".mark"), sensor.isMarked ? ` · ${text("no_value")}` : "");
    this.#find("button").classList.toggle("without-value", !sensor.hasValue);
  }

  #find(selector) {
    return this.element.querySelector(selector);
  }
}

// A label and some sensors. Without sensors, it is hidden.
class SensorGroup {
  element = createElement(GROUP);
  #toggle = this.element.querySelector(".toggle");
  #list = this.element.querySelector("ul");
  #buttons;
  #isUnfolded = false;
  #sensors;
  #hass;

  constructor(className, actions) {
    this.element.classList.add(className);
    this.#buttons = new KeyedList(this.#list, (sensor) => new SensorButton(sensor, actions));
    this.#toggle.addEventListener("click", () => this.#setUnfolded(!this.#isUnfolded));
    this.element.addEventListener("keydown", (event) => this.#keyDown(event));
  }

  update(label, sensors, hass) {
    this.#sensors = sensors;
    this.#hass = hass;
    setText(this.element.querySelector(".label"), label);
    this.#list.ariaLabel = label;
    this.#render();
  }

  // Escape is the keyboard's way out of a long list.
  #keyDown(event) {
    if (event.key !== "Escape" || !this.#isUnfolded) return;
    this.#toggle.focus();
    this.#setUnfolded(false);
  }

  #setUnfolded(isUnfolded) {
    this.#isUnfolded = isUnfolded;
    this.#render();
  }

  #render() {
    const count = this.#sensors.length;
    const canFold = count > MOST_WHILE_FOLDED;
    if (!canFold) this.#isUnfolded = false;
    const isUnfolded = this.#isUnfolded;

    this.element.hidden = count === 0;
    this.element.classList.toggle("unfolded", isUnfolded);
    this.#toggle.hidden = !canFold;
    this.#toggle.ariaExpanded = isUnfolded;
    setText(this.#toggle, isUnfolded ? text("show_fewer") : text("show_all", { count }));
    // A screen reader announces a new cause of an alert, but must not read out hundreds.
    this.#list.ariaLive = isUnfolded ? "off" : null;
    const shown = isUnfolded ? this.#sensors : this.#sensors.slice(0, MOST_WHILE_FOLDED);
    this.#buttons.update(shown, this.#hass);
  }
}

export class RuleSensors {
  #causes;
  #others;

  constructor(actions) {
    this.#causes = new SensorGroup("causes", actions);
    this.#others = new SensorGroup("silent", actions);
  }

  get elements() {
    return [this.#causes.element, this.#others.element];
  }

  // Takes two lists of entity ids. A sensor that has no value but is no cause is shown apart, so
  // that nobody takes it for one.
  update(causeIds, withoutValueIds, hass) {
    const withoutValue = new Set(withoutValueIds);
    const causes = causeIds.map((entityId) => ({
      key: entityId,
      hasValue: !withoutValue.has(entityId),
      isMarked: withoutValue.has(entityId),
    }));
    this.#causes.update(text("causes"), causes, hass);

    const isCause = new Set(causeIds);
    const otherIds = withoutValueIds.filter((entityId) => !isCause.has(entityId));
    // These need no mark, because their label says it.
    const others = otherIds.map((entityId) => ({
      key: entityId,
      hasValue: false,
      isMarked: false,
    }));
    this.#others.update(text("no_value_from"), others, hass);
  }
}
