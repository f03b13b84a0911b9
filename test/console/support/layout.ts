/** Runs in the page. Names each word that is broken across lines, and each cell that overflows. */
export function findLayoutFaults() {
  // A serial, path or other long run of characters may have to break.
  const ORDINARY_WORD = /(?<!\S)\p{L}{2,14}(?!\S)/gu;
  const root = document.querySelector('dialog[open]') ?? document.body;
  const faults = new Set<string>();
  const texts = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    for (const { 0: word, index } of texts.currentNode.textContent!.matchAll(ORDINARY_WORD)) {
      const range = new Range();
      range.setStart(texts.currentNode, index);
      range.setEnd(texts.currentNode, index + word.length);
      const lines = new Set([...range.getClientRects()].map(({ top }) => top));
      if (lines.size > 1) faults.add(`"${word}" is broken`);
    }
  }
  for (const box of root.querySelectorAll(
    'td, th, .run-bar, .tile, .dialog-body, .results button',
  )) {
    const spills = box.scrollWidth > box.clientWidth + 1 && !box.matches('.truncate');
    if (spills) faults.add(`"${box.textContent!.slice(0, 40)}" overflows`);
  }
  if (document.body.scrollWidth > innerWidth) faults.add('The page is wider than the window.');
  return [...faults];
}
