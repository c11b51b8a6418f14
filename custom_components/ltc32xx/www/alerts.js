// The alerts on the card's lights, the most urgent first, each with a button that dismisses it.

import { html, write } from "./dom.js";
import { DOMAIN } from "./stream.js";
import { text } from "./texts.js";
import { nameOf } from "./tile.js";

// The time ticks, which a screen reader must not announce.
const ROW = `<li>
  <span class="swatch"></span>
  <div>
    <div class="id"></div>
    <div class="detail lights"></div>
    <div class="detail">
      <ha-relative-time capitalize aria-live="off"></ha-relative-time><span class="note"></span>
    </div>
  </div>
</li>`;

// The stream lists each light's alerts, top first. One id on several lights is one alert here.
function gather(streamed, tiles) {
  const alerts = new Map();
  for (const tile of tiles) {
    const stack = streamed.filter((alert) => alert.entity_id === tile.fixture.entity_id);
    for (const [depth, { id, dismissed, ...rest }] of stack.entries()) {
      const key = `${dismissed} ${id}`;
      if (!alerts.has(key)) alerts.set(key, { key, id, dismissed, lights: [] });
      alerts.get(key).lights.push({ ...rest, depth, color: tile.colorOf(rest.shares) });
    }
  }
  const most = ({ lights }, field) => Math.max(...lights.map((light) => light[field]));
  return [...alerts.values()].sort(
    (a, b) =>
      a.dismissed - b.dismissed ||
      most(b, "priority") - most(a, "priority") ||
      most(a, "depth") - most(b, "depth") ||
      most(b, "since") - most(a, "since"),
  );
}

class Row {
  element = html(ROW);
  #button = html('<button class="dismiss"></button>');
  #lights;
  #since;

  constructor({ id, dismissed }, call) {
    write(this.element.querySelector(".id"), id);
    this.element.append(dismissed ? html('<span class="seen"></span>') : this.#button);
    this.element.classList.toggle("dismissed", dismissed);
    this.#button.addEventListener("click", () => {
      call(`${DOMAIN}.clear_alert`, this.#lights, { alert_id: id });
      // The next alert or a tile moves under the pointer, and must not get half of a double click.
      const swallow = (event) => event.detail > 1 && event.stopPropagation();
      this.element.getRootNode().addEventListener("click", swallow, { capture: true, once: true });
    });
    // The focus moves on to the next alert, so a held key would dismiss them all.
    this.#button.addEventListener("keydown", (event) => {
      if (event.repeat && event.key === "Enter") event.preventDefault();
    });
  }

  describe(hass, { id, dismissed, lights }) {
    const part = (selector) => this.element.querySelector(selector);
    this.#lights = [...new Set(lights.map((light) => light.entity_id))];
    const colors = [...new Set(lights.map((light) => light.color))];
    const slices = colors.map((color, i) => `${color} 0 ${(100 * (i + 1)) / colors.length}%`);
    part(".swatch").style.background = `conic-gradient(${slices})`;
    write(part(".lights"), this.#lights.map((light) => nameOf(hass, light)).join(", "));
    write(part(".note"), lights.every((light) => light.depth) ? ` · ${text("covered")}` : "");
    write(this.element.lastElementChild, text(dismissed ? "seen" : "dismiss"));
    this.#button.ariaLabel = text("dismiss_alert", { alert: id });

    const since = 1000 * Math.min(...lights.map((light) => light.since));
    const time = part("ha-relative-time");
    // A browser whose clock is behind would say "in 5 seconds".
    if (since !== this.#since) time.datetime = new Date(Math.min(since, Date.now()));
    this.#since = since;
  }
}

export class Alerts {
  element = html('<ul class="alerts" aria-live="polite"></ul>');
  #call;
  #rows = new Map();

  constructor({ call }) {
    this.#call = call;
  }

  get buttons() {
    return [...this.element.querySelectorAll("button")];
  }

  // Rows are kept: new ones would lose the focus, and a press that is under way.
  describe(hass, streamed, tiles) {
    const alerts = gather(streamed, tiles);
    const before = this.#rows;
    this.#rows = new Map(
      alerts.map((alert) => [alert.key, before.get(alert.key) ?? new Row(alert, this.#call)]),
    );
    for (const [key, row] of before) if (!this.#rows.has(key)) row.element.remove();
    for (const [place, alert] of alerts.entries()) {
      const [row, there] = [this.#rows.get(alert.key), this.element.children[place] ?? null];
      if (row.element !== there) this.element.insertBefore(row.element, there);
      row.describe(hass, alert);
    }
    this.element.ariaLabel = text("alerts");
  }
}
