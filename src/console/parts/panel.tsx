import type { ComponentChildren, VNode } from 'preact';

interface Props {
  readonly title: string;
  /** Makes the title a link. */
  readonly href?: string;
  /** Stands beside the title. */
  readonly aside?: ComponentChildren;
  readonly class?: string;
  readonly children: ComponentChildren;
}

export function Panel({ title, href, aside, class: extra = '', children }: Props): VNode {
  return (
    <section class={`panel ${extra}`} aria-label={title}>
      <div class="panel-head">
        <h2>{href ? <a href={href}>{title}</a> : title}</h2>
        {aside}
      </div>
      {children}
    </section>
  );
}

export function ViewHead({
  title,
  children,
}: {
  title: string;
  children?: ComponentChildren;
}): VNode {
  return (
    <div class="view-head">
      <h1>{title}</h1>
      {children}
    </div>
  );
}

export function Empty({ children }: { children: ComponentChildren }): VNode {
  return <p class="empty">{children}</p>;
}
