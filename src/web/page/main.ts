// The playground's page: joins the editor, the picture and the workers. The editor's text is the whole case.
import { withMeshFile } from '../case-text.js';
import { EXAMPLES } from '../examples.js';
import { caseOf, fragmentOf } from '../link.js';
import { CASE_NAME } from '../protocol.js';
import type { OutputName } from '../worker/session.js';
import { connectDownloads, connectTabs, connectTheme, foldWhenNarrow, selectTab } from './chrome.js';
import { byId, element, notify, save } from './dom.js';
import { Dragger } from './drag.js';
import { Editor } from './editor.js';
import { Engine } from './engine.js';
import { FileShelf, type Opened } from './open.js';
import { connectReading } from './reading.js';
import { showSolved, showStale } from './results.js';
import { connectSettings, showSettings } from './settings.js';
import { Solver } from './solver.js';
import { Stage } from './stage.js';
import { StudyPanel } from './study.js';
import './theme.css';
import './layout.css';
import './stage.css';
import './results.css';

/** Milliseconds after the last keystroke at which the case is solved. */
const TYPING_PAUSE = 400;

const examples = byId<HTMLSelectElement>('examples');
const shelf = new FileShelf(takeFiles);
const editor = new Editor(onType, submit);
const stage: Stage = new Stage(() => solver.redraw());
const dragger = new Dragger(stage, {
  text: () => editor.text,
  move(text, continues) {
    clearTimeout(typing);
    solver.solve(text, true);
    editor.write(text, continues);
  },
  drop: submit,
});
const solver: Solver = new Solver(new Engine(() => shelf.files), stage, {
  onHandles: (handles) => dragger.setHandles(handles),
  onFault: (fault) => editor.showFault(fault),
});
const study = new StudyPanel(new Engine(() => shelf.files), () => editor.text);
const hideReading = connectReading(stage, (point, show) => solver.probe(point, show));
let typing: number | undefined;

/** Keeps the case in the address, so that a reload loses nothing. False if it is too long for that. */
async function updateAddress(): Promise<boolean> {
  const { text } = editor;
  const fragment = await fragmentOf(text);
  const bare = location.href.replace(/#.*/s, '');
  if (text === editor.text) history.replaceState(null, '', bare + (fragment ?? ''));
  return fragment !== undefined;
}

function solve(): void {
  const { text } = editor;
  clearTimeout(typing);
  examples.selectedIndex = 1 + EXAMPLES.findIndex((example) => example.text === text);
  showSettings(text);
  study.update();
  solver.solve(text);
}

function submit(): void {
  solve();
  void updateAddress();
}

function onType(): void {
  dragger.end();
  stage.hold(false);
  clearTimeout(typing);
  typing = window.setTimeout(submit, TYPING_PAUSE);
}

/** Puts another case in the editor, where undo brings back the last. */
function load(text: string): void {
  dragger.end();
  editor.write(text);
  editor.showFault();
  study.reset();
  stage.reset();
  stage.show(undefined);
  dragger.setHandles([]);
  showSolved();
  showStale(false);
}

function edit(change: (text: string) => string | undefined): void {
  dragger.end();
  const text = change(editor.text);
  if (text === undefined) notify('The case could not be changed for you. Mend its fault, or edit it by hand.');
  else editor.write(text);
  submit();
}

/** A mesh that comes alone becomes the case's mesh, unless the case names it already. */
function takeFiles({ text, mesh }: Opened): void {
  if (text !== undefined) load(text);
  if (mesh !== undefined) stage.reset();
  const words = editor.text.replace(/(^|\s)#.*/g, '').split(/[/\\'"{},\n]|file: /);
  if (text !== undefined || mesh === undefined || words.some((word) => word.trim() === mesh)) submit();
  else edit((old) => withMeshFile(old, mesh));
}

async function followLink(): Promise<void> {
  try {
    if (location.hash.length > 1) load(await caseOf(location.hash));
  } catch (error) {
    notify((error as Error).message);
  }
  if (editor.text === '') load(EXAMPLES[0].text);
  solve();
}

async function share(): Promise<void> {
  if (!(await updateAddress())) return notify('This case is too long for a link. Download it instead.');
  const names = shelf.files.map(({ name }) => name).filter((name) => editor.text.includes(name));
  const caveat = names.length > 0 ? ` It holds the case alone, so send ${names.join(' and ')} with it.` : '';
  try {
    await navigator.clipboard.writeText(location.href);
    notify(`The link is copied.${caveat}`, caveat === '');
  } catch {
    notify(`Copy the link from the address bar.${caveat}`);
  }
}

examples.append(...EXAMPLES.map(({ title }) => element('option', {}, title)));
examples.onchange = () => {
  const { text } = EXAMPLES[examples.selectedIndex - 1];
  load(text);
  selectTab(/^study:/m.test(text) ? 'study' : 'solution');
  submit();
};
stage.onShow = () => {
  hideReading();
  dragger.placeGrips();
};
byId('retry').onclick = solve;
byId('share').onclick = share;
onhashchange = followLink;
connectSettings(edit);
connectTabs();
foldWhenNarrow();
connectTheme(() => stage.repaint());
connectDownloads((name) =>
  name === CASE_NAME ? save({ name, content: editor.text }) : solver.download(name as OutputName),
);
void followLink();
