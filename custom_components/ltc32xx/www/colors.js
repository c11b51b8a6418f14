// The colours that LEDs are drawn in.

const AMBER = [255, 196, 96];
// An output of a combined light goes by its role in that light. Any other goes by its own name.
const OUTPUT_COLORS = {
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

// Returns the colour that some outputs give together, scaled up to full brightness.
export function mixColors(outputNames, levels) {
  let sum = [0, 0, 0];
  for (const [index, name] of outputNames.entries()) {
    const rgb = OUTPUT_COLORS[name] ?? AMBER;
    sum = sum.map((total, component) => total + rgb[component] * levels[index]);
  }
  const peak = Math.max(...sum) || 1;
  const scaled = sum.map((total) => Math.round((255 * total) / peak));
  return `rgb(${scaled.join(",")})`;
}

// Takes a theme's colour, such as "light-green", or a CSS colour. Returns undefined for all else.
export function cssColor(name) {
  if (typeof name !== "string") return undefined;
  const theme = getComputedStyle(document.documentElement);
  const themeColor = theme.getPropertyValue(`--${name}-color`);
  return [themeColor, name].find((color) => CSS.supports("color", color));
}

// Returns a CSS background that has an equal slice of each different colour.
export function pieOf(colors) {
  const distinct = [...new Set(colors)];
  const slices = distinct.map((color, index) => {
    const endPercent = (100 * (index + 1)) / distinct.length;
    return `${color} 0 ${endPercent}%`;
  });
  return `conic-gradient(${slices.join(",")})`;
}
