// Figure 18: 100 random disks with Robin data, ε = 1.
import { robin } from 'lobatto';
import type { Context, Outcome } from '../experiment.js';
import { compareOnDisks } from './disks.js';
import { ROBIN_FORMS } from './setting.js';

export default (context: Context): Promise<Outcome> =>
  compareOnDisks(context, robin({ epsilon: 1, value: 'exact', flux: 'exact' }), ROBIN_FORMS);
