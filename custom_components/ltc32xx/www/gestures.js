// Tells a tap, a hold and a drag from each other and from scrolling. Each has keys too.

const HOLD_MS = 500;
const MOUSE_DRAG_PX = 5;
// Browsers begin to scroll before a finger has moved this far, so a scroll never starts a drag.
const FINGER_DRAG_PX = 16;
const STEP_PERCENT = 5;
// Twenty steps reach either end from anywhere.
const STEPS_BY_KEY = {
  ArrowRight: 1,
  ArrowUp: 1,
  ArrowLeft: -1,
  ArrowDown: -1,
  End: 20,
  Home: -20,
};

// The handlers are:
// - `tap(event)`, for a click, Enter or Space;
// - `hold()`, for a long press, a right-click or Shift+Enter;
// - `drag(press, axis)`, as a drag begins. It returns the function that is given each move;
// - `step(next)`, for an arrow key. `next` takes the present percentage and returns the new one.
// An element with aria-disabled can only be held.
export function listenForGestures(element, handlers) {
  new Gestures(element, handlers).listen();
}

class Gestures {
  #element;
  #handlers;
  // The pointerdown event, while its pointer is down.
  #press;
  #holdTimer;
  // What `drag` returned, during a drag.
  #onDragMove;
  // Browsers send a click at the end of a hold or a drag too, and that is no tap.
  #ignoreClick = false;

  constructor(element, handlers) {
    this.#element = element;
    this.#handlers = handlers;
  }

  listen() {
    const element = this.#element;
    element.addEventListener("pointerdown", (event) => this.#pointerDown(event));
    element.addEventListener("pointermove", (event) => this.#pointerMove(event));
    element.addEventListener("pointerup", () => this.#endPress());
    element.addEventListener("pointercancel", () => this.#endPress());
    element.addEventListener("contextmenu", (event) => this.#contextMenu(event));
    element.addEventListener("keydown", (event) => this.#keyDown(event));
    element.addEventListener("click", (event) => this.#click(event));
  }

  get #isDisabled() {
    return this.#element.ariaDisabled === "true";
  }

  #endPress() {
    clearTimeout(this.#holdTimer);
    this.#press = undefined;
    this.#onDragMove = undefined;
  }

  #hold() {
    this.#endPress();
    this.#ignoreClick = true;
    this.#handlers.hold();
  }

  #pointerDown(event) {
    this.#endPress();
    if (event.button !== 0 || !event.isPrimary) return;
    this.#press = event;
    this.#ignoreClick = false;
    this.#element.setPointerCapture(event.pointerId);
    this.#holdTimer = setTimeout(() => this.#hold(), HOLD_MS);
  }

  #pointerMove(event) {
    if (this.#isDisabled || event.pointerId !== this.#press?.pointerId) return;
    if (!this.#onDragMove) this.#startDragIfFarEnough(event);
    this.#onDragMove?.(event);
  }

  #startDragIfFarEnough(event) {
    const isMouse = event.pointerType === "mouse";
    const across = Math.abs(event.x - this.#press.x);
    const down = Math.abs(event.y - this.#press.y);
    const threshold = isMouse ? MOUSE_DRAG_PX : FINGER_DRAG_PX;
    if (Math.max(across, down) < threshold) return;

    clearTimeout(this.#holdTimer);
    this.#ignoreClick = true;
    const axis = across > down ? "x" : "y";
    const isScrolling = !isMouse && axis === "y";
    if (isScrolling) {
      this.#endPress();
    } else {
      this.#onDragMove = this.#handlers.drag(this.#press, axis);
    }
  }

  #contextMenu(event) {
    event.preventDefault();
    if (!this.#onDragMove) this.#hold();
  }

  #keyDown(event) {
    this.#ignoreClick = false;
    if (event.key === "Enter" && event.shiftKey) {
      event.preventDefault();
      this.#handlers.hold();
      return;
    }
    const steps = STEPS_BY_KEY[event.key];
    const isShortcut = event.altKey || event.ctrlKey || event.metaKey;
    if (!steps || isShortcut || this.#isDisabled) return;
    event.preventDefault();
    this.#handlers.step((percent) => STEP_PERCENT * (Math.round(percent / STEP_PERCENT) + steps));
  }

  #click(event) {
    if (this.#isDisabled) return;
    if (!this.#ignoreClick) this.#handlers.tap(event);
    this.#ignoreClick = false;
  }
}
