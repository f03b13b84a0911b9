import { useEffect } from 'react';

const PLACES = 'dialog, section, [role=region], main';

/**
 * When the focused control is removed or disabled, a browser leaves the focus nowhere. This gives
 * it to the nearest dialog, card or table that remains, or else to the page.
 */
export function useFocusKeeper(): void {
  useEffect(() => {
    let control: Element | undefined;
    let places: HTMLElement[] = [];
    const remember = ({ target }: FocusEvent): void => {
      control = target as Element;
      const dialog = control.closest('dialog');
      // When a dialog has closed, the place to return to is the one that it was opened from.
      places = dialog
        ? [dialog, ...places.filter((place) => place !== dialog)]
        : placesAround(control);
    };
    const observer = new MutationObserver(() => {
      if (!control || (control.isConnected && !control.matches(':disabled'))) return;
      if (document.activeElement !== document.body && document.activeElement !== control) return;
      const place = places.find(({ isConnected }) => isConnected) ?? document.querySelector('main');
      if (place) focusPlace(place);
    });
    document.addEventListener('focusin', remember);
    observer.observe(document.body, {
      subtree: true,
      childList: true,
      attributeFilter: ['disabled'],
    });
    return () => {
      document.removeEventListener('focusin', remember);
      observer.disconnect();
    };
  }, []);
}

/** The nearest comes first. */
function placesAround(element: Element | null): HTMLElement[] {
  const place = element?.closest<HTMLElement>(PLACES);
  return place ? [place, ...placesAround(place.parentElement)] : [];
}

function focusPlace(place: HTMLElement): void {
  if (!place.hasAttribute('tabindex')) place.tabIndex = -1;
  place.focus({ preventScroll: true });
}
