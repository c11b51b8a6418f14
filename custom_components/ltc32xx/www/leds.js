// The LEDs inside a tile, which show what the chip's pins do.

import { mixColors } from "./colors.js";
import { createElement } from "./dom.js";

// Returns, for each LED to draw, the indexes of the outputs that light it.
function outputsOfEachLed(fixture) {
  const outputs = [...fixture.colors.keys()];
  const isRow = Boolean(fixture.pixels);
  if (!isRow && !fixture.mixes) {
    // One output can drive several LEDs, as that of a display's backlight does.
    return outputs.flatMap((output) => Array(fixture.leds[output]).fill([output]));
  }
  const outputsPerPixel = outputs.length / (fixture.pixels ?? 1);
  const pixels = [];
  for (let first = 0; first < outputs.length; first += outputsPerPixel) {
    pixels.push(outputs.slice(first, first + outputsPerPixel));
  }
  return pixels;
}

export class Leds {
  #outputNames;
  #chosenColor;
  #leds;

  // The colour is the one from the card's options. It applies only to single-colour LEDs.
  constructor(fixture, color) {
    this.#outputNames = fixture.colors;
    this.#chosenColor = fixture.mixes ? undefined : color;
    this.#leds = outputsOfEachLed(fixture).map((outputs) => ({
      element: createElement('<span class="led"></span>'),
      outputs,
    }));
  }

  get elements() {
    return this.#leds.map((led) => led.element);
  }

  // Returns the colour of a pixel, given each output's share in it. Single-colour LEDs have none.
  colorOf(shares) {
    const levels = shares.length ? shares : [1];
    const outputNames = this.#outputNames.slice(0, levels.length);
    return this.#chosenColor ?? mixColors(outputNames, levels);
  }

  // Takes the level of each output, from 0 to 1. Without levels, all LEDs are dark.
  showLevels(outputLevels) {
    for (const { element, outputs } of this.#leds) {
      const levels = outputs.map((output) => outputLevels?.[output] ?? 0);
      const outputNames = outputs.map((output) => this.#outputNames[output]);
      element.style.setProperty("--color", this.#chosenColor ?? mixColors(outputNames, levels));
      // To the eye, an LED at a quarter of its current looks about half as bright.
      element.style.setProperty("--level", Math.sqrt(Math.max(...levels)));
    }
  }
}
