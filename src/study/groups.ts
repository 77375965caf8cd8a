import type { Setting } from './design.js';
import { quantityOf } from './quantities.js';
import type { Run } from './run.js';

/** Runs or groups that agree in some of the varied keys, with the values and labels of those keys. */
export interface Group<Member> {
  readonly set: Setting;
  readonly labels: Run['labels'];
  readonly members: Member[];
}

/** The runs of one combination of varied values: one run, or one for each sample. */
export type Combination = Group<Run>;

/** Groups by every varied key but `except`, in order of first appearance. */
export function groupBy<Member extends Pick<Run, 'set' | 'labels'>>(
  members: readonly Member[],
  except?: string,
): Group<Member>[] {
  const groups = new Map<string, Group<Member>>();
  for (const member of members) {
    const labels = Object.entries(member.labels).filter(([key]) => key !== except);
    const id = JSON.stringify(labels);
    const group = groups.get(id) ?? {
      set: Object.fromEntries(labels.map(([key]) => [key, member.set[key]])),
      labels: Object.fromEntries(labels),
      members: [],
    };
    group.members.push(member);
    groups.set(id, group);
  }
  return [...groups.values()];
}

export const inOrder = <R extends Run>(runs: readonly R[]): R[] => runs.toSorted((a, b) => a.index - b.index);

export const combinationsOf = (runs: readonly Run[]): Combination[] => groupBy(inOrder(runs));

export const variedKeys = (runs: readonly Run[]): string[] => Object.keys(runs[0]?.labels ?? {});

export const isSampled = (runs: readonly Run[]): boolean => runs[0]?.sample !== undefined;

/** NaN for no values. */
export function median(values: readonly number[]): number {
  const sorted = values.filter((value) => !Number.isNaN(value)).sort((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return Number.isInteger(middle) ? sorted[middle] : (sorted[middle - 0.5] + sorted[middle + 0.5]) / 2;
}

/** A combination's value of a quantity: that of its run, or the median over its samples. */
export const valueOf = ({ members }: Combination, path: string): number =>
  median(members.map((run) => quantityOf(run, path)));
