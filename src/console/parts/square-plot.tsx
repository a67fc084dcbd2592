import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import './square-plot.css';

interface Props {
  readonly label: string;
  readonly left: number;
  readonly top: number;
  readonly size: number;
  readonly children: ComponentChildren;
}

/** A drawing that grows with its panel, while its text stays the size of the page's. */
export function SquarePlot({ label, left, top, size, children }: Props): VNode {
  const drawing = useRef<SVGSVGElement>(null);
  useLayoutEffect(() => {
    const svg = drawing.current;
    if (!svg) return;
    const observer = new ResizeObserver(() => {
      const sizePx = Math.min(svg.clientWidth, svg.clientHeight);
      if (sizePx > 0) svg.style.setProperty('--units-a-pixel', String(size / sizePx));
    });
    observer.observe(svg);
    return () => observer.disconnect();
  }, [size]);
  return (
    <svg
      ref={drawing}
      class="plot"
      viewBox={`${left} ${top} ${size} ${size}`}
      role="img"
      aria-label={label}
    >
      {children}
    </svg>
  );
}
