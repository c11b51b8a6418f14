// The words that Home Assistant does not have for us.

export const TEXTS = {
  en: {
    name: "LTC32xx LED board",
    description: "The LEDs of one chip, live: blinks, fades and colours.",
    choose_chip: "Choose a chip in the card's editor.",
    nothing_to_show: "There are no lights to show.",
    invalid_option: "The option {option} cannot be {value}.",
    dimmer: "Dimmer",
    standby: "Standby",
    leave_standby: "Leave standby",
    device: "Chip",
    entities: "Lights to show",
    entities_hint: "Leave empty to show all.",
    color: "Colour of single-colour LEDs",
    colors: "Colour of each LED",
    hide_dimmer: "Hide the dimmer",
  },
  de: {
    name: "LTC32xx-LED-Platine",
    description: "Die LEDs eines Chips, live: Blinken, Übergänge und Farben.",
    choose_chip: "Wähle im Editor der Karte einen Chip aus.",
    nothing_to_show: "Es gibt keine Leuchten zum Anzeigen.",
    invalid_option: "Die Option {option} darf nicht {value} sein.",
    dimmer: "Dimmer",
    standby: "Standby",
    leave_standby: "Standby beenden",
    device: "Chip",
    entities: "Angezeigte Leuchten",
    entities_hint: "Leer lassen, um alle anzuzeigen.",
    color: "Farbe einfarbiger LEDs",
    colors: "Farbe jeder LED",
    hide_dimmer: "Dimmer ausblenden",
  },
  es: {
    name: "Placa de LED LTC32xx",
    description: "Los LED de un chip, en directo: parpadeos, transiciones y colores.",
    choose_chip: "Elige un chip en el editor de la tarjeta.",
    nothing_to_show: "No hay luces que mostrar.",
    invalid_option: "La opción {option} no puede ser {value}.",
    dimmer: "Atenuador",
    standby: "En espera",
    leave_standby: "Salir del modo de espera",
    device: "Chip",
    entities: "Luces que se muestran",
    entities_hint: "Déjalo vacío para mostrarlas todas.",
    color: "Color de los LED de un solo color",
    colors: "Color de cada LED",
    hide_dimmer: "Ocultar el atenuador",
  },
  fr: {
    name: "Platine de LED LTC32xx",
    description: "Les LED d'une puce, en direct : clignotements, fondus et couleurs.",
    choose_chip: "Choisissez une puce dans l'éditeur de la carte.",
    nothing_to_show: "Il n'y a aucune lumière à afficher.",
    invalid_option: "L'option {option} ne peut pas valoir {value}.",
    dimmer: "Variateur",
    standby: "Veille",
    leave_standby: "Quitter la veille",
    device: "Puce",
    entities: "Lumières à afficher",
    entities_hint: "Laissez vide pour toutes les afficher.",
    color: "Couleur des LED monochromes",
    colors: "Couleur de chaque LED",
    hide_dimmer: "Masquer le variateur",
  },
  nl: {
    name: "LTC32xx-ledbord",
    description: "De leds van één chip, live: knipperen, overgangen en kleuren.",
    choose_chip: "Kies een chip in de editor van de kaart.",
    nothing_to_show: "Er zijn geen lampen om te tonen.",
    invalid_option: "De optie {option} mag niet {value} zijn.",
    dimmer: "Dimmer",
    standby: "Stand-by",
    leave_standby: "Stand-by verlaten",
    device: "Chip",
    entities: "Te tonen lampen",
    entities_hint: "Laat leeg om ze allemaal te tonen.",
    color: "Kleur van eenkleurige leds",
    colors: "Kleur van elke led",
    hide_dimmer: "Dimmer verbergen",
  },
};

// The page has the user's language even before a card is given `hass`.
const language = () => document.documentElement.lang || "en";

export function text(key, values = {}) {
  const texts = TEXTS[language().split("-")[0]] ?? TEXTS.en;
  return texts[key]?.replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

export function percent(value) {
  return (value / 100).toLocaleString(language(), { style: "percent" });
}
