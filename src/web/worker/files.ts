// The files that a case can name in a browser: those that the user has opened, and the shipped meshes.
import type { CaseFiles } from '../../case/files.js';
import { InputError } from '../../errors.js';
import type { Problem } from '../../problem/problem.js';
import type { OpenFile } from '../protocol.js';

const SHIPPED = import.meta.glob<string>('../../../meshes/*.msh', { query: '?raw', import: 'default', eager: true });

let opened: readonly OpenFile[] = [];
let kept: { id: string; mesh: Problem['mesh'] } | undefined;

export const useFiles = (now: readonly OpenFile[]): void => void (opened = now);

export const files: CaseFiles = {
  async read(path) {
    // A browser tells a file's name, but not its folder.
    const name = path.replace(/^.*[/\\]/s, '');
    const own = opened.find((file) => file.name.normalize() === name.normalize());
    if (own) return { name, bytes: new Uint8Array(await own.content.arrayBuffer()) };
    const shipped = /(^|\/)meshes\/[^/]+$/.test(path) && SHIPPED[`../../../meshes/${name}`];
    if (shipped) return { name, bytes: new TextEncoder().encode(shipped) };
    throw new InputError(`The file "${name}" is not open. Drop it on this page, or pick it with "Open".`);
  },
  async keepMesh(description, build) {
    const id = `${opened.map((file) => file.id)} ${description}`;
    if (kept?.id !== id) kept = { id, mesh: await build() };
    return kept.mesh;
  },
};
