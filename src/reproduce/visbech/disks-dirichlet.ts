// Figure 6: 100 random disks with Dirichlet data.
import { dirichlet } from 'lobatto';
import type { Context, Outcome } from '../experiment.js';
import { compareOnDisks } from './disks.js';
import { DIRICHLET_FORMS } from './setting.js';

export default (context: Context): Promise<Outcome> => compareOnDisks(context, dirichlet('exact'), DIRICHLET_FORMS);
