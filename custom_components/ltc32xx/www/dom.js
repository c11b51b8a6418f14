// Small helpers for plain DOM.

export function html(markup) {
  const template = document.createElement("template");
  template.innerHTML = markup;
  return template.content.firstElementChild;
}

// A screen reader would repeat a live text at every rewrite.
export function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

export function fire(element, type, detail) {
  element.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
}
