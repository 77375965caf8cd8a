// The parts of the page that know nothing of the case: the theme, the tabs and the menu.
import { byId } from './dom.js';

const THEME_KEY = 'lobatto-theme';

/** A browser may refuse storage, and then the choice lasts for this visit. */
function withStorage<R>(use: (storage: Storage) => R): R | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** Follows the system's theme, unless the user has chosen the other. */
export function connectTheme(onChange: () => void): void {
  const system = matchMedia('(prefers-color-scheme: dark)');
  let choice = withStorage((storage) => storage.getItem(THEME_KEY));
  const isDark = (): boolean => (choice ? choice === 'dark' : system.matches);
  const apply = (): void => {
    document.documentElement.dataset.theme = isDark() ? 'dark' : 'light';
    byId('theme').ariaPressed = `${isDark()}`;
    onChange();
  };
  byId('theme').onclick = () => {
    choice = isDark() === system.matches ? (isDark() ? 'light' : 'dark') : '';
    withStorage((storage) => storage.setItem(THEME_KEY, choice ?? ''));
    apply();
  };
  system.onchange = apply;
  apply();
}

export function selectTab(name: string): void {
  for (const each of ['solution', 'study']) {
    const tab = byId(`${each}-tab`);
    [tab.ariaSelected, tab.tabIndex, byId(each).hidden] = [`${each === name}`, each === name ? 0 : -1, each !== name];
  }
}

export function connectTabs(): void {
  for (const [name, other] of [
    ['solution', 'study'],
    ['study', 'solution'],
  ]) {
    byId(`${name}-tab`).onclick = () => selectTab(name);
    byId(`${name}-tab`).onkeydown = ({ key }) => {
      if (key !== 'ArrowLeft' && key !== 'ArrowRight') return;
      selectTab(other);
      byId(`${other}-tab`).focus();
    };
  }
}

export function connectDownloads(onPick: (name: string) => void): void {
  const menu = byId<HTMLDetailsElement>('downloads');
  const close = (): void => {
    menu.open = false;
    menu.querySelector('summary')?.focus();
  };
  for (const button of menu.querySelectorAll('button')) {
    button.onclick = () => {
      close();
      onPick(button.dataset.file as string);
    };
  }
  menu.onkeydown = ({ key }) => void (key === 'Escape' && close());
  for (const type of ['pointerdown', 'focusin']) {
    addEventListener(type, ({ target }) => (menu.open &&= target instanceof Node && menu.contains(target)));
  }
}

/** On a narrow screen the tables start folded, so that the case is not far below the picture. */
export function foldWhenNarrow(): void {
  const narrow = matchMedia('(max-width: 860px)');
  const apply = (): void => void (byId<HTMLDetailsElement>('all-results').open = !narrow.matches);
  narrow.onchange = apply;
  apply();
}
