// The status line, the headline figures and the tables of a solve.
import { formatNumber } from '../../chart/ticks.js';
import type { Solved } from '../worker/session.js';
import { byId, showList, showTables } from './dom.js';

const BLANK = '–';

export type State = 'busy' | 'solved' | 'fault' | 'cancelled';

export function showStatus(state: State, text: string): void {
  const status = byId('status');
  status.dataset.state = state;
  if (status.textContent !== text) status.textContent = text;
  byId('retry').hidden = state !== 'cancelled';
}

/** Dims the picture and the results, which are no longer those of the case, and says why. */
export function showStale(isStale: boolean, reason = ''): void {
  byId('solution').classList.toggle('stale', isStale);
  byId('veil').hidden = reason === '';
  byId('veil').textContent = reason;
  if (isStale) offerDownloads();
}

function offerDownloads(solved?: Solved): void {
  for (const button of document.querySelectorAll<HTMLButtonElement>('[data-file]:not([data-file="case.yaml"])')) {
    button.disabled = !solved?.result || (button.dataset.file === 'error.svg' && !solved.hasExact);
  }
}

/** A number, a word in its place, or an offer to find it. */
export function showCondition(value: number | 'offer' | 'busy' | undefined): void {
  byId('estimate').hidden = value !== 'offer';
  byId('condition').textContent =
    typeof value === 'number' ? scientific(value) : value ? { offer: '', busy: '…' }[value] : BLANK;
}

const scientific = (value: number): string =>
  Number.isFinite(value) ? value.toExponential(2).replace('+', '').replace('-', '−') : '∞';

const duration = (seconds: number): string =>
  seconds < 1 ? `${Math.ceil(1000 * seconds)} ms` : `${formatNumber(seconds, 2)} s`;

/** With nothing, clears the results. */
export function showSolved(solved?: Solved): void {
  const { result, tables, hasExact = false } = solved ?? {};
  byId('dofs').textContent = solved?.dofs.toLocaleString('en') ?? BLANK;
  byId('time').textContent = solved ? duration(solved.seconds) : BLANK;
  byId('error').textContent = result?.errors ? scientific(result.errors.l2) : BLANK;
  showCondition(result?.conditionNumber);
  showList('warnings', solved?.warnings ?? []);
  byId('solution').classList.toggle('moving', !tables);
  if (tables || !solved) showTables('tables', tables ?? []);
  offerDownloads(solved);
  if (!solved) return;
  byId<HTMLInputElement>('show-error').disabled = !hasExact;
  if (!hasExact) byId<HTMLInputElement>('show-value').checked = true;
}
