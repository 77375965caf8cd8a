// The controls for order, mapping and form. The case's text is their only state.
import { FORMS, MAPPINGS } from '../../problem/conditions.js';
import { outlineOf, withSetting } from '../case-text.js';
import { byId, element } from './dom.js';

const order = byId<HTMLInputElement>('order');
const [lower, raise] = ['lower', 'raise'].map((id) => byId<HTMLButtonElement>(id));
const CHOICES = { mapping: MAPPINGS, form: FORMS };

export function connectSettings(edit: (change: (text: string) => string | undefined) => void): void {
  order.onchange = () => {
    if (order.value !== '' && order.reportValidity())
      edit((text) => withSetting(text, ['element', 'order'], order.valueAsNumber));
  };
  for (const [button, step] of [
    [lower, -1],
    [raise, 1],
  ] as const) {
    button.onclick = () => {
      order.stepUp(step);
      order.dispatchEvent(new Event('change'));
    };
  }
  for (const [key, words] of Object.entries(CHOICES)) {
    const select = byId<HTMLSelectElement>(key);
    select.append(element('option', { value: '' }, 'default'), ...words.map((word) => element('option', {}, word)));
    select.onchange = () => edit((text) => withSetting(text, ['enforce', key], select.value || undefined));
  }
}

/** Shows what a text says, and disables what has no bearing on it. */
export function showSettings(text: string): void {
  const document = outlineOf(text);
  const has = (...key: string[]): boolean => document?.hasIn(key) ?? false;
  const method = document?.get('method') ?? 'finite-element';
  const given = document?.getIn(['element', 'order']);
  order.value = typeof given === 'number' ? `${given}` : '';
  order.placeholder = given === undefined ? '' : '…';
  order.min = method === 'boundary-element' ? '0' : '1';
  order.disabled = !document || method === 'finite-difference';
  lower.disabled = raise.disabled = order.disabled || order.value === '';

  const hasForm = document !== undefined && method === 'finite-element' && !has('mesh', 'annulus');
  const applies = {
    form: hasForm,
    mapping: hasForm && !has('mesh', 'size') && (has('domain') || has('electrostatics')),
  };
  for (const key of ['mapping', 'form'] as const) {
    const select = byId<HTMLSelectElement>(key);
    select.value = `${document?.getIn(['enforce', key]) ?? ''}`;
    select.disabled = !applies[key] && !has('enforce', key);
  }
  if (!document) return;
  for (const option of byId<HTMLSelectElement>('study-kind').options) {
    // Finite differences have no order to vary.
    if (option.value === 'own') option.disabled = !has('study');
    else option.hidden = option.disabled = (option.value === 'grid') !== (method === 'finite-difference');
  }
}
