// Tells a tap, a hold and a drag from each other and from scrolling, and gives each its keys.

const HOLD_MS = 500;
// A finger's is beyond the distance at which browsers begin to scroll.
const DRAG_AFTER_PX = { mouse: 5, finger: 16 };
const STEP = 5;
const STEPS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, End: 20, Home: -20 };

// `drag(press, axis)` is called as a drag begins, and returns what takes its moves.
// `step` is given a function from the present percentage to the next.
export function listen(element, { tap, hold, drag, step }) {
  let press;
  let timer;
  let move;
  // Browsers also send a click at the end of a hold or a drag.
  let swallowClick = false;

  const on = (type, listener) =>
    element.addEventListener(type, (event) => element.ariaDisabled !== "true" && listener(event));
  const release = () => {
    clearTimeout(timer);
    press = move = undefined;
  };
  const held = () => {
    release();
    swallowClick = true;
    hold();
  };

  element.addEventListener("pointerdown", (event) => {
    release();
    if (event.button !== 0 || !event.isPrimary) return;
    press = event;
    swallowClick = false;
    element.setPointerCapture(event.pointerId);
    timer = setTimeout(held, HOLD_MS);
  });
  on("pointermove", (event) => {
    if (event.pointerId !== press?.pointerId) return;
    if (!move) {
      const mouse = event.pointerType === "mouse";
      const [across, down] = [Math.abs(event.x - press.x), Math.abs(event.y - press.y)];
      if (Math.max(across, down) < DRAG_AFTER_PX[mouse ? "mouse" : "finger"]) return;
      clearTimeout(timer);
      swallowClick = true;
      // A finger that moves up or down is scrolling.
      if (mouse || across > down) move = drag(press, across > down ? "x" : "y");
      else release();
    }
    move?.(event);
  });
  for (const type of ["pointerup", "pointercancel"]) element.addEventListener(type, release);
  element.addEventListener("contextmenu", (event) => {
    event.preventDefault();
    if (!move) held();
  });
  element.addEventListener("keydown", (event) => {
    swallowClick = false;
    if (event.key === "Enter" && event.shiftKey) {
      event.preventDefault();
      hold();
    }
  });
  on("keydown", (event) => {
    if (!(event.key in STEPS) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    step((now) => STEP * (Math.round(now / STEP) + STEPS[event.key]));
  });
  on("click", (event) => {
    if (!swallowClick) tap(event);
    swallowClick = false;
  });
}
