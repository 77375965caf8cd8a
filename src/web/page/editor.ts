import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { yamlLanguage } from '@codemirror/lang-yaml';
import { bracketMatching, HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { Annotation, type EditorState, StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { Fault } from '../protocol.js';
import { byId } from './dom.js';

const HIGHLIGHTS = HighlightStyle.define([
  { tag: tags.propertyName, color: 'var(--key)' },
  { tag: tags.comment, color: 'var(--muted)', fontStyle: 'italic' },
  { tag: [tags.string, tags.labelName], color: 'var(--text)' },
  { tag: tags.content, color: 'var(--number)' },
  { tag: [tags.punctuation, tags.separator, tags.bracket], color: 'var(--muted)' },
]);

const THEME = EditorView.theme({
  '&': { height: '100%', fontSize: '13px' },
  '&.cm-focused': { outline: 'none', boxShadow: 'inset 0 -2px var(--accent)' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.65' },
  '.cm-content': { padding: '12px 0', caretColor: 'var(--ink) !important' },
  '.cm-line': { padding: '0 12px 0 calc(4px + 4ch)', textIndent: '-4ch' },
  '.cm-gutters': {
    border: 'none !important',
    background: 'none !important',
    color: 'var(--muted) !important',
    opacity: '0.8',
  },
  '.cm-lineNumbers .cm-gutterElement': { minWidth: '36px', padding: '0 10px 0 6px' },
  '.fault-line': { background: 'var(--fault-tint)', boxShadow: 'inset 2px 0 var(--fault)' },
  '.fault-word': {
    textDecoration: 'underline wavy var(--fault)',
    textDecorationSkipInk: 'none',
    textUnderlineOffset: '3px',
  },
});

const fromControl = Annotation.define<boolean>();
const markFault = StateEffect.define<DecorationSet>();
const faultMarks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, { effects, changes }) => effects.find((effect) => effect.is(markFault))?.value ?? marks.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

function offsetOf({ doc }: EditorState, { line = 1, column = 1 }: Fault): number {
  const { from, to } = doc.line(Math.min(line, doc.lines));
  return Math.min(to, from + column - 1);
}

function marksOf(state: EditorState, fault: Fault): DecorationSet {
  const at = offsetOf(state, fault);
  const { from, to } = state.doc.lineAt(at);
  const length = /^\s*\S[^\s:,\]}]*/.exec(state.sliceDoc(at, to))?.[0].length ?? 0;
  const word = length > 0 ? [Decoration.mark({ class: 'fault-word' }).range(at, at + length)] : [];
  return Decoration.set([Decoration.line({ class: 'fault-line' }).range(from), ...word], true);
}

/** Left to itself, a browser types over a selection with inline styles, which the page's policy forbids. */
function typeOver({ inputType, data }: InputEvent, view: EditorView): boolean {
  if (inputType !== 'insertText' || !data || view.state.selection.main.empty) return false;
  view.dispatch(view.state.replaceSelection(data), { userEvent: 'input.type', scrollIntoView: true });
  return true;
}

/** The case's text, with its fault marked in it and stated below it. */
export class Editor {
  private readonly view: EditorView;

  constructor(onType: () => void, onSubmit: () => void) {
    // In a shadow root CodeMirror needs no inline style sheet, which the page's policy forbids.
    const root = byId('editor').attachShadow({ mode: 'open' });
    this.view = new EditorView({
      parent: root,
      root,
      extensions: [
        [lineNumbers(), history(), bracketMatching(), EditorView.lineWrapping],
        [yamlLanguage, syntaxHighlighting(HIGHLIGHTS), THEME, faultMarks],
        keymap.of([{ key: 'Mod-Enter', run: () => (onSubmit(), true) }, ...defaultKeymap, ...historyKeymap]),
        EditorView.contentAttributes.of({ 'aria-label': 'The case, in YAML' }),
        // A dropped file is the page's to open, not the editor's to insert.
        EditorView.domEventHandlers({
          drop: ({ dataTransfer }) => Boolean(dataTransfer?.files.length),
          beforeinput: typeOver,
        }),
        EditorView.updateListener.of(({ docChanged, transactions }) => {
          if (docChanged && !transactions.some((change) => change.annotation(fromControl))) onType();
        }),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Replaces only what differs, so that the cursor stays. It is a step to undo, unless it `continues` the last. */
  write(text: string, continues = false): void {
    const old = this.text;
    let [from, kept] = [0, 0];
    const shorter = Math.min(old.length, text.length);
    while (from < shorter && old[from] === text[from]) from++;
    while (kept < shorter - from && old.at(-1 - kept) === text.at(-1 - kept)) kept++;
    this.view.dispatch({
      changes: { from, to: old.length - kept, insert: text.slice(from, text.length - kept) },
      // The history joins the steps of a composition, however far apart they are.
      userEvent: continues ? 'input.type.compose' : undefined,
      annotations: [fromControl.of(true), ...(continues ? [] : [isolateHistory.of('before')])],
    });
  }

  showFault(fault?: Fault): void {
    const { view } = this;
    const box = byId('fault');
    if (!fault && box.hidden) return;
    const [jump, message] = box.children as unknown as HTMLElement[];
    view.dispatch({ effects: markFault.of(fault?.line ? marksOf(view.state, fault) : Decoration.none) });
    box.hidden = !fault;
    if (!fault) return;
    message.textContent = fault.message;
    jump.hidden = !fault.line;
    jump.textContent = fault.line ? `Line ${fault.line}` : '';
    jump.onclick = () => {
      view.dispatch({ selection: { anchor: offsetOf(view.state, fault) }, scrollIntoView: true });
      view.focus();
    };
  }
}
