import { useLayoutEffect, useRef, useState } from "preact/hooks";

/** An element's size in pixels, kept up to date. Its bottom padding is left out. */
export function useSize() {
  const ref = useRef(/** @type {HTMLDivElement | null} */ (null));
  const [size, setSize] = useState({ width: 300, height: 240 });
  useLayoutEffect(() => {
    const element = /** @type {HTMLDivElement} */ (ref.current);
    const measure = () => {
      const height = Math.round(element.clientHeight - parseFloat(getComputedStyle(element).paddingBottom));
      if (element.clientWidth) setSize({ width: element.clientWidth, height });
    };
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, []);
  return { ref, ...size };
}
