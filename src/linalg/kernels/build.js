// Compiles assembly/ twice, with and without fused multiply-add, and embeds both binaries in a TypeScript module.
import { renameSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const here = fileURLToPath(new URL('.', import.meta.url));
const OPTIONS = '-O3 --noAssert --runtime stub --importMemory --noExportMemory --sharedMemory --maximumMemory 65536';

async function compile(features) {
  let binary;
  const { error, stderr } = await asc.main(
    ['assembly/index.ts', '--baseDir', here, '--outFile', 'kernels.wasm', '--enable', features, ...OPTIONS.split(' ')],
    { writeFile: (_name, contents) => void (binary = contents) },
  );
  if (error) throw new Error(`The kernels did not compile.\n${stderr}`);
  return Buffer.from(binary).toString('base64');
}

const plain = await compile('simd,threads');
const fused = await compile('simd,threads,relaxed-simd');
const draft = `${here}${process.pid}.tmp`;
writeFileSync(draft, `export const PLAIN: string = '${plain}';\nexport const FUSED: string = '${fused}';\n`);
renameSync(draft, `${here}binaries.generated.ts`);
