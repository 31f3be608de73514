// Strings become text nodes here, never markup.

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Readonly<Record<string, string>> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export function button(attributes: Readonly<Record<string, string>>, label: string, onClick: () => void): HTMLElement {
  const made = element('button', { type: 'button', ...attributes }, label);
  made.addEventListener('click', onClick);
  return made;
}

/** One of index.html's. */
export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function closest(target: EventTarget | null, selector: string): HTMLElement | undefined {
  return (target instanceof Element && target.closest<HTMLElement>(selector)) || undefined;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** Like `replaceChildren`, but it keeps the nodes that need no change, and with them the focus and their layout. */
export function patchChildren(parent: Node, wanted: readonly Node[]): void {
  const old = [...parent.childNodes];
  for (const [index, next] of wanted.entries()) {
    const node = old.at(index);
    if (node === undefined) parent.appendChild(next);
    else if (!node.isEqualNode(next)) patch(node, next);
  }
  for (const node of old.slice(wanted.length)) node.remove();
}

function patch(node: ChildNode, next: Node): void {
  if (!(node instanceof Element && next instanceof Element && node.tagName === next.tagName)) {
    node.replaceWith(next);
    return;
  }
  for (const name of node.getAttributeNames()) if (!next.hasAttribute(name)) node.removeAttribute(name);
  for (const { name, value } of next.attributes) if (node.getAttribute(name) !== value) node.setAttribute(name, value);
  patchChildren(node, [...next.childNodes]);
}
