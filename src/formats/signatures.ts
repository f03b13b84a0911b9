/** Whether the start of a file is XML with such an element, under any namespace prefix. */
export function isXmlWith(head: string, element: string): boolean {
  return /^\s*</.test(head) && new RegExp(`(?:<|&lt;)(?:[\\w.-]{1,40}:)?${element}\\b`).test(head);
}

/** The first line that is neither blank nor a comment. */
export function firstStatement(head: string): string {
  return /^[ \t]*([^#\s].*)/m.exec(head)?.[1] ?? '';
}
