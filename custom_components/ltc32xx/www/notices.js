// What overrides the lights' own states: standby and alerts, each a button that ends it.

import { html } from "./dom.js";
import { DOMAIN } from "./stream.js";
import { text } from "./texts.js";

const BUTTON = `<button class="notice">
  <ha-icon></ha-icon><span></span><ha-icon icon="mdi:close"></ha-icon>
</button>`;

export class Notices {
  element = html('<div class="notices" aria-live="polite"></div>');
  #call;
  #shown;

  constructor({ call }) {
    this.#call = call;
  }

  describe(hass, standby, lights) {
    const notices = [];
    if (standby?.state === "on") {
      notices.push({
        icon: "mdi:power-sleep",
        name: text("standby"),
        label: text("leave_standby"),
        action: ["switch.turn_off", standby.entity_id],
      });
    }
    const alertOf = (light) => light?.attributes.alert;
    for (const id of new Set(lights.map(alertOf).filter(Boolean))) {
      const showing = lights.filter((light) => alertOf(light) === id);
      notices.push({
        icon: "mdi:bell",
        name: id,
        label: `${hass.localize("ui.common.dismiss_alert")}: ${id}`,
        action: [`${DOMAIN}.clear_alert`, showing.map((light) => light.entity_id), { alert_id: id }],
      });
    }
    // New buttons would lose the focus, and a press that is under way.
    const shown = JSON.stringify(notices);
    if (shown === this.#shown) return;
    this.#shown = shown;
    this.element.replaceChildren(...notices.map((notice) => this.#button(notice)));
  }

  #button({ icon, name, label, action }) {
    const button = Object.assign(html(BUTTON), { ariaLabel: label, title: label });
    button.querySelector("ha-icon").setAttribute("icon", icon);
    button.querySelector("span").textContent = name;
    button.addEventListener("click", () => this.#call(...action));
    return button;
  }
}
