// Files that the user drops on the page or picks. They stay in this tab's memory.
import { MAX_CASE_BYTES } from '../../case/limits.js';
import { InputError } from '../../errors.js';
import { decodeText } from '../../io/text.js';
import type { OpenFile } from '../protocol.js';
import { byId, element, notify } from './dom.js';

const MAX_FILE_BYTES = 256 * 2 ** 20;

export interface Opened {
  /** The text of a case among the files, and the name of a mesh among them. */
  readonly text?: string;
  readonly mesh?: string;
}

async function bytesOf(file: File, limit: number): Promise<Uint8Array<ArrayBuffer>> {
  const place = { file: file.name };
  if (file.size > limit) throw new InputError(`The playground opens such a file up to ${limit / 2 ** 20} MiB.`, place);
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch {
    throw new InputError('It cannot be read. If it is a folder, open the files in it.', place);
  }
}

export class FileShelf {
  files: readonly OpenFile[] = [];
  private count = 0;

  constructor(private readonly onChange: (opened: Opened) => void) {
    const picker = byId<HTMLInputElement>('picker');
    byId('open').onclick = () => picker.click();
    picker.onchange = () => {
      void this.open([...(picker.files ?? [])]);
      picker.value = '';
    };
    const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;
    addEventListener('dragover', (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      byId('drop').hidden = false;
    });
    addEventListener('dragleave', ({ relatedTarget }) => (byId('drop').hidden ||= !relatedTarget));
    addEventListener('drop', (event) => {
      byId('drop').hidden = true;
      if (!hasFiles(event)) return;
      event.preventDefault();
      void this.open([...(event.dataTransfer?.files ?? [])]);
    });
  }

  private async open(picked: readonly File[]): Promise<void> {
    let opened: Opened | undefined;
    for (const file of picked) {
      const { name } = file;
      try {
        if (/\.(ya?ml|json)$/i.test(name)) {
          opened = { ...opened, text: decodeText(await bytesOf(file, MAX_CASE_BYTES), name).replace(/\r\n?/g, '\n') };
        } else if (/\.(msh\d*|csv|tsv|txt)$/i.test(name)) {
          const content = new Blob([await bytesOf(file, MAX_FILE_BYTES)]);
          this.list([...this.files.filter((other) => other.name !== name), { id: this.count++, name, content }]);
          opened = { ...opened, ...(/\.msh\d*$/i.test(name) && { mesh: name }) };
        } else {
          throw new InputError('Open a Gmsh mesh (.msh), a case (.yaml, .json) or a table of probes (.csv).', {
            file: name,
          });
        }
      } catch (error) {
        notify((error as Error).message);
      }
    }
    if (opened) this.onChange(opened);
  }

  private list(files: readonly OpenFile[]): void {
    this.files = files;
    const chip = (file: OpenFile): HTMLElement => {
      const onclick = (): void => {
        this.list(this.files.filter((other) => other !== file));
        this.onChange({});
      };
      return element(
        'li',
        {},
        file.name,
        element('button', { className: 'icon', ariaLabel: `Close ${file.name}`, onclick }, '×'),
      );
    };
    byId('files').replaceChildren(...files.map(chip));
  }
}
