export const DOMAIN = "ltc32xx";

// Only a chip's own device has this. Those of its combined lights, rows and rules have none.
export const MANUFACTURER = "Analog Devices";
