import { isNumeral } from './formats.js';
import { type Cell, cellText, type Column, FLOOR_NOTE, hasFloor, isFloor, type Table } from './table.js';

/** Pairs of a character and its command, from words such as `αalpha`. */
const commands = (words: string, around: (name: string) => string): string[][] =>
  words.split(/\s+/).map((word) => [word[0], around(word.slice(1))]);

/** The characters that LaTeX would obey, and those of formulas and messages that pdfLaTeX lacks. */
const REPLACEMENTS: Readonly<Record<string, string>> = Object.fromEntries([
  ...[...'&%$#_{}'].map((character) => [character, `\\${character}`]),
  // After the \\ that ends a row, these would be read as its options.
  ...[...'[*'].map((character) => [character, `{${character}}`]),
  ...commands('\\backslash ^asciicircum ~asciitilde <less >greater |bar', (name) => `\\text${name}{}`),
  ...commands(
    `αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho σsigma
    τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega ∂partial
    ∇nabla ∞infty ≤leq ≥geq ≠neq ≈approx ∮oint ∫int √surd ‖| ·cdot ×times →to`,
    (name) => `$\\${name}$`,
  ),
  ...[...'⁰¹²³⁴⁵⁶⁷⁸⁹⁻'].map((character, k) => [character, `$^{${k < 10 ? k : '-'}}$`]),
  ...[...'₀₁₂₃₄₅₆₇₈₉ₙ'].map((character, k) => [character, `$_{${k < 10 ? k : 'n'}}$`]),
  ['−', '$-$'],
]);

const escapeLatex = (text: string): string =>
  [...text.replace(/[\s\p{Cc}]+/gu, ' ')].map((character) => REPLACEMENTS[character] ?? character).join('');

function latexCell(cell: Cell, column: Column): string {
  const text = cellText(cell, column);
  if (!isNumeral(text)) return escapeLatex(text);
  return `$${text.replace(/e\+?(.*)/, ' \\times 10^{$1}')}${isFloor(cell) ? '\\rlap{$^\\dagger$}' : ''}$`;
}

/** A `tabular` with the rules of the booktabs package, to `\input` into a table of one's own. */
export function formatLatex(table: Table): string {
  const { title, columns, rows } = table;
  const line = (cells: readonly string[]): string => `${cells.join(' & ')} \\\\`;
  const note = `\\multicolumn{${columns.length}}{l}{\\footnotesize $^\\dagger$ ${FLOOR_NOTE}} \\\\`;
  const lines = [
    `% ${title.replace(/[\s\p{Cc}]+/gu, ' ')}. Needs \\usepackage{booktabs}.`,
    `\\begin{tabular}{${columns.map(({ format }) => (format === 'text' ? 'l' : 'r')).join('')}}`,
    '\\toprule',
    line(columns.map(({ name, latex }) => latex ?? escapeLatex(name))),
    '\\midrule',
    ...rows.map((row) => line(row.map((cell, k) => latexCell(cell, columns[k])))),
    '\\bottomrule',
    ...(hasFloor(table) ? [note] : []),
    '\\end{tabular}',
  ];
  return `${lines.join('\n')}\n`;
}
