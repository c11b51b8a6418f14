// The card's style sheet.

export const STYLES = `
  ha-card {
    display: flex;
    flex-direction: column;
    gap: 12px;
    box-sizing: border-box;
    height: 100%;
    padding: 16px;
  }
  [hidden],
  p:empty,
  h2:empty,
  .bubble:empty,
  .board:empty {
    display: none !important;
  }
  p {
    margin: 0;
    color: var(--secondary-text-color);
    overflow-wrap: anywhere;
    white-space: pre-line;
  }
  ha-icon {
    display: flex;
    flex: none;
    --mdc-icon-size: 18px;
  }
  button {
    padding: 0;
    border: 0;
    background: none;
    color: inherit;
    font: inherit;
  }
  button,
  .dimmer {
    border-radius: 12px;
    cursor: pointer;
    touch-action: pan-y pinch-zoom;
    user-select: none;
    -webkit-user-select: none;
    -webkit-touch-callout: none;
    -webkit-tap-highlight-color: transparent;
  }
  :focus-visible {
    outline: 2px solid var(--primary-color);
    outline-offset: 2px;
  }
  [aria-disabled="true"] {
    opacity: 0.4;
    cursor: default;
  }
  .name,
  .state,
  .leave-standby span {
    overflow: hidden;
    text-overflow: ellipsis;
  }

  header {
    display: flex;
    flex-wrap: wrap;
    gap: 6px 12px;
    justify-content: space-between;
  }
  h2 {
    margin: 0;
    font-size: 20px;
    font-weight: 400;
    line-height: 32px;
    overflow-wrap: anywhere;
  }
  .leave-standby {
    display: flex;
    gap: 6px;
    align-items: center;
    max-width: 100%;
    height: 32px;
    padding: 0 10px;
    border-radius: 16px;
    background: rgba(var(--rgb-warning-color), 0.2);
    font-size: 13px;
    font-weight: 500;
    white-space: nowrap;
  }
  .leave-standby :first-child {
    color: var(--warning-color);
  }

  .list {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 6px;
    margin: 0;
    padding: 0;
    list-style: none;
  }
  /* The empty list takes no room. With display: none, a screen reader would not announce the
     first alert that is added to it. */
  .alerts:empty {
    position: absolute;
  }
  .list > li {
    display: flex;
    flex-wrap: wrap;
    gap: 4px 10px;
    align-items: center;
    padding: 6px 6px 6px 12px;
    border-radius: 12px;
    overflow-wrap: anywhere;
  }
  .alerts > li {
    background: rgba(var(--rgb-warning-color), 0.14);
  }
  .alerts > .dismissed {
    background: rgba(var(--rgb-primary-text-color), 0.06);
  }
  .rules > li {
    border: 1px solid var(--divider-color);
  }
  .rules > .is-paused {
    border-style: dashed;
  }
  .rules > li > ha-icon {
    color: var(--secondary-text-color);
    --mdc-icon-size: 22px;
  }
  .about {
    display: grid;
    flex: 1 1 70px;
    text-align: start;
  }
  button.about {
    border-radius: 4px;
  }
  .about:disabled {
    cursor: default;
  }
  .swatch {
    flex: none;
    width: 16px;
    height: 16px;
    border: 3px solid #12171a;
    border-radius: 50%;
  }
  .id {
    font-weight: 500;
    line-height: 20px;
  }
  .detail {
    opacity: 0.75;
    font-size: 12px;
    line-height: 16px;
  }
  .action,
  .seen {
    margin-inline-start: auto;
    padding: 0 10px;
    font-size: 13px;
    line-height: 40px;
  }
  .action {
    background: rgba(var(--rgb-primary-text-color), 0.08);
    font-weight: 500;
  }
  .seen {
    color: var(--secondary-text-color);
  }

  .sensors,
  .sensors ul {
    display: flex;
    flex-wrap: wrap;
    gap: 4px 8px;
    align-items: center;
  }
  .sensors {
    flex: 1 1 100%;
    min-width: 0;
  }
  /* The padding leaves room for the focus ring, which a scrolling list would cut off. */
  .sensors ul {
    gap: 4px;
    margin: -4px;
    padding: 4px;
    list-style: none;
  }
  .unfolded ul {
    max-height: 220px;
    overflow-y: auto;
  }
  .sensor,
  .toggle {
    min-height: 32px;
    padding: 4px 10px;
    font-size: 13px;
    line-height: 16px;
  }
  .toggle {
    margin-inline-start: auto;
    text-decoration: underline;
  }
  .sensor {
    display: flex;
    gap: 4px;
    align-items: center;
    border: 1px solid transparent;
    background: rgba(var(--rgb-primary-text-color), 0.08);
    text-align: start;
  }
  .sensor ha-icon {
    display: none;
    --mdc-icon-size: 16px;
  }
  .without-value {
    border: 1px dashed var(--secondary-text-color);
    background: none;
  }
  .without-value ha-icon {
    display: flex;
  }

  /* The board has two columns even on the narrowest card, because a wide tile spans two. */
  .board {
    display: grid;
    gap: 10px 8px;
    grid-template-columns: repeat(auto-fill, minmax(min(64px, 50% - 5px), 1fr));
  }
  .standby .board {
    opacity: 0.5;
  }
  .tile {
    position: relative;
    min-width: 0;
    font-size: 12px;
    line-height: 16px;
  }
  .tile button {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    width: 100%;
  }
  .wide {
    grid-column: span 2;
  }
  .name {
    font-weight: 500;
    overflow-wrap: anywhere;
  }
  .state {
    margin-inline: -2px;
    color: var(--secondary-text-color);
    font-size: 11px;
    letter-spacing: -0.3px;
    white-space: nowrap;
  }

  /* The LEDs' background is dark in every theme: a white LED would not show on a white card. */
  .window {
    position: relative;
    display: flex;
    flex-wrap: wrap;
    gap: 4px 5px;
    direction: ltr;
    align-items: center;
    align-content: center;
    justify-content: center;
    grid-column: 1 / -1;
    box-sizing: border-box;
    min-height: 52px;
    margin-bottom: 4px;
    padding: 12px 4px;
    overflow: hidden;
    border: 1px solid var(--divider-color);
    border-radius: 12px;
    background: #12171a;
  }
  .window::before {
    content: "";
    position: absolute;
    inset: 0;
    background: var(--tint);
    opacity: 0;
    transition: opacity 0.2s;
  }
  [aria-pressed="true"] .window::before {
    opacity: 0.11;
  }
  .bar {
    position: absolute;
    inset: auto 12px 4px;
    height: 3px;
    border-radius: 2px;
    opacity: 0;
    background: linear-gradient(to right, var(--tint) var(--percent), #fff2 0);
  }
  [aria-pressed="true"] .bar {
    opacity: 0.9;
  }
  .led {
    position: relative;
    width: 22px;
    aspect-ratio: 1;
    border-radius: 50%;
    background: #fff2;
  }
  .several .led {
    width: 15px;
  }
  .led::after {
    content: "";
    position: absolute;
    inset: 0;
    border-radius: 50%;
    opacity: var(--level, 0);
    background: radial-gradient(circle, #fff 0, var(--color) 55%);
    box-shadow: 0 0 12px 4px var(--color);
  }

  .row {
    grid-column: 1 / -1;
  }
  .row button {
    grid-template-columns: minmax(0, 1fr) fit-content(70%);
    gap: 0 8px;
  }
  .row .window {
    flex-wrap: nowrap;
    justify-content: space-evenly;
    gap: 1.5%;
    padding-inline: 3%;
  }
  .row .led::after {
    box-shadow: 0 0 9px 2px var(--color);
  }
  .row .bar {
    inset-inline: calc(50% - 20px);
  }
  .row .name {
    padding-inline-start: 4px;
    text-align: start;
  }
  .row .state {
    margin-inline: 0 4px;
  }

  .badge {
    position: absolute;
    top: -4px;
    right: -4px;
    padding: 3px;
    --mdc-icon-size: 12px;
    border-radius: 50%;
    background: #b4bcc2;
    color: #12171a;
    pointer-events: none;
  }
  .alerting .badge {
    background: var(--warning-color);
  }
  .alerting .state {
    color: inherit;
  }
  /* The brightness during a drag. It is above the tile, so that the finger does not cover it. */
  .bubble {
    position: absolute;
    z-index: 1;
    top: -32px;
    left: 50%;
    transform: translateX(-50%);
    padding: 6px 10px;
    border-radius: 14px;
    pointer-events: none;
    white-space: nowrap;
    background: var(--primary-text-color);
    color: var(--primary-background-color);
    font-size: 14px;
    font-weight: 500;
  }

  .dimmer {
    display: flex;
    gap: 8px;
    align-items: center;
    flex: none;
    direction: ltr;
    height: 36px;
    margin-top: auto;
    padding: 0 12px;
    font-size: 13px;
    background: linear-gradient(
      to right,
      rgba(var(--rgb-primary-color), 0.22) var(--percent),
      rgba(var(--rgb-primary-text-color), 0.06) 0
    );
  }
  .dimmer ha-icon {
    color: var(--primary-color);
  }
  .dimmer .label {
    flex: 1;
    font-weight: 500;
  }
`;
