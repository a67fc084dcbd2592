import { useEffect, useState } from 'preact/hooks';

export interface Route {
  readonly view: string;
  /** Which antenna, device or points. Ids and point names need no escaping. */
  readonly item: string;
}

export const linkTo = (view: string, item = ''): string => `#/${view}${item && `/${item}`}`;

function currentRoute(): Route {
  const [, view, item = ''] = location.hash.split('/');
  return { view: view || 'overview', item };
}

export function useRoute(): Route {
  const [route, setRoute] = useState(currentRoute);
  useEffect(() => {
    const follow = (): void => setRoute(currentRoute());
    follow();
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  return route;
}
