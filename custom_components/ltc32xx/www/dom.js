// Small helpers for plain DOM.

// Returns the element that some markup describes. Never give it a user's text: use setText.
export function createElement(markup) {
  const template = document.createElement("template");
  template.innerHTML = markup;
  return template.content.firstElementChild;
}

// Leaves an unchanged text alone, because a screen reader announces each write to a live region.
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

export function fireEvent(element, type, detail) {
  element.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
}

// Returns a button that removes its own item from a list. Whatever takes the item's place must not
// be pressed by the same double click, or by the same key as it repeats.
export function createRemovingButton(onPress) {
  const button = createElement('<button class="action"></button>');
  const stopSecondClick = (event) => {
    if (event.detail > 1) event.stopPropagation();
  };
  button.addEventListener("click", () => {
    onPress();
    button.getRootNode().addEventListener("click", stopSecondClick, { capture: true, once: true });
  });
  button.addEventListener("keydown", (event) => {
    if (event.repeat && event.key === "Enter") event.preventDefault();
  });
  return button;
}

// Keeps one child of an element for each item of a list. A child is reused for as long as its
// item's key is in the list: a new one would lose the focus, and a click that has begun.
export class KeyedList {
  #parent;
  #create;
  #children = new Map();

  // `create(item)` returns an object that has an `element` and an `update(item, hass)`.
  constructor(parent, create) {
    this.#parent = parent;
    this.#create = create;
  }

  update(items, hass) {
    const keys = new Set(items.map((item) => item.key));
    for (const [key, child] of this.#children) {
      if (keys.has(key)) continue;
      child.element.remove();
      this.#children.delete(key);
    }

    let expected = this.#parent.firstElementChild;
    for (const item of items) {
      const child = this.#children.get(item.key) ?? this.#create(item);
      this.#children.set(item.key, child);
      if (child.element !== expected) this.#parent.insertBefore(child.element, expected);
      expected = child.element.nextElementSibling;
      child.update(item, hass);
    }
  }
}
