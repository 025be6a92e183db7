// Finding and making elements. A string given as a child is always text, never markup.

type Tags = HTMLElementTagNameMap;

export function find<Tag extends keyof Tags>(tag: Tag, id: string): Tags[Tag] {
  const element = document.querySelector<Tags[Tag]>(`${tag}#${id}`);
  if (!element) throw new Error(`the page has no ${tag}#${id}`);
  return element;
}

export function make<Tag extends keyof Tags>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): Tags[Tag] {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

export function button(className: string, label: string, press: () => void): HTMLButtonElement {
  const element = make("button", className, label);
  element.type = "button";
  element.addEventListener("click", press);
  return element;
}

export function onClick(id: string, press: () => void): void {
  find("button", id).addEventListener("click", press);
}

export function onSubmit(id: string, submit: () => void): void {
  find("form", id).addEventListener("submit", (event) => {
    event.preventDefault();
    submit();
  });
}
