// The colours that LEDs are drawn in.

const AMBER = [255, 196, 96];
// By an output's role in its light, or by its own name.
const OUTPUTS = {
  red: [255, 0, 0],
  green: [0, 255, 0],
  blue: [0, 0, 255],
  white: [255, 255, 255],
  warm: [255, 170, 90],
  cold: [200, 220, 255],
  main: [255, 250, 235],
  sub: [255, 250, 235],
  cam: [255, 255, 255],
};

// Returns the colour of outputs that shine through one lens.
export function mix(outputs, levels) {
  const sum = [0, 1, 2].map((part) =>
    outputs.reduce((total, name, i) => total + (OUTPUTS[name] ?? AMBER)[part] * levels[i], 0),
  );
  const peak = Math.max(...sum) || 1;
  return `rgb(${sum.map((part) => Math.round((255 * part) / peak))})`;
}

// Returns a theme's colour, such as "light-green", or a CSS colour; otherwise undefined.
export function cssColor(name) {
  if (typeof name !== "string") return undefined;
  const theme = getComputedStyle(document.documentElement);
  return [theme.getPropertyValue(`--${name}-color`), name].find((color) =>
    CSS.supports("color", color),
  );
}
