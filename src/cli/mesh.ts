import { describeMesh } from '../mesh/describe.js';
import { readMesh } from '../node/files.js';
import { formatCount, formatNumber, formatTable, MEASURE_NAMES, print, printJson, printWarnings } from './terminal.js';

/** `lobatto mesh`. */
export async function meshCommand(path: string, { json }: { json?: boolean }): Promise<void> {
  const mesh = await readMesh(path);
  const description = describeMesh(mesh);
  printWarnings(description.warnings);
  if (json) return printJson(description);

  const { dimension, order, shapes, vertices, measure, bounds, edgeLengths, groups } = description;
  const counts = Object.entries(shapes).map(([shape, count]) => `${formatCount(count)} ${shape}`);
  const extents = bounds.min.map((min, axis) => `[${formatNumber(min, 6)}, ${formatNumber(bounds.max[axis], 6)}]`);
  const [shortest, mean, longest] = [edgeLengths.min, edgeLengths.mean, edgeLengths.max].map((h) => formatNumber(h, 3));
  const facts = [
    ['Dimension', `${dimension}`],
    ['Cells', counts.join(', ')],
    ['Vertices', formatCount(vertices)],
    ['Extent', extents.join(' × ')],
    ['Edge lengths', `${shortest} to ${longest}, mean ${mean}`],
    ['Geometric order', `${order}`],
    [MEASURE_NAMES[dimension], formatNumber(measure, 10)],
  ];
  const role = (k: number): string =>
    k === dimension ? 'region' : k === dimension - 1 ? 'boundary' : k === 0 ? 'points' : 'edges';
  const rows = groups.map((group) => [
    group.name,
    `${group.dimension} (${role(group.dimension)})`,
    formatCount(group.count),
  ]);
  const table =
    rows.length > 0
      ? formatTable([['Group', 'Dimension', 'Members'], ...rows])
      : 'No groups. "*" selects the whole boundary.';
  print(`${formatTable(facts)}\n\n${table}`);
}
