import { useEffect, useState, type ReactElement, type ReactNode, type SyntheticEvent } from 'react';
import { createPortal } from 'react-dom';

function addStyles(root: ShadowRoot, css: string): void {
  // A constructed sheet needs no nonce under a Content Security Policy; a <style> element would.
  if (root.adoptedStyleSheets) {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(css);
    root.adoptedStyleSheets = [sheet];
  } else {
    root.appendChild(document.createElement('style')).textContent = css;
  }
}

// From outside a shadow root, typing in its field looks like a key pressed on the bare page: it
// would set off the app's shortcuts, as a click would close the app's menus.
const contain = (event: SyntheticEvent): void => event.stopPropagation();

/** Renders at the end of `<body>`, in a shadow root that styles cross in neither direction. */
export function Shadow({
  css,
  children,
}: {
  css: string;
  children: ReactNode;
}): ReactElement | null {
  const [root, setRoot] = useState<ShadowRoot>();

  useEffect(() => {
    const host = document.createElement('cache-devtools');
    const shadowRoot = host.attachShadow({ mode: 'open' });
    addStyles(shadowRoot, css);
    document.body.append(host);
    setRoot(shadowRoot);
    return () => host.remove();
  }, [css]);

  if (!root) return null;
  return createPortal(
    <div
      className="root"
      lang="en"
      dir="ltr"
      onKeyDown={contain}
      onKeyUp={contain}
      onChange={contain}
      onClick={contain}
      onMouseDown={contain}
      onPointerDown={contain}
    >
      {children}
    </div>,
    root,
  );
}
