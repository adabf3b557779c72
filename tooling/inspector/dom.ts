// Elements are only ever given text, so nothing that a device sends can become markup.

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found as T;
}

export function element(tag: string, className: string, ...children: (string | Node)[]): HTMLElement {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** Shows a problem in an alert. With none, it clears the alert. */
export function report(id: string, problem: unknown = ""): void {
  const [alert, text] = [byId(id), problem instanceof Error ? problem.message : String(problem)];
  alert.textContent = text;
  // In a small window, the forms scroll. The page itself is left where the user has it.
  const forms = alert.closest("#forms");
  if (text && forms)
    forms.scrollTop += Math.max(0, alert.getBoundingClientRect().bottom - forms.getBoundingClientRect().bottom + 12);
}
