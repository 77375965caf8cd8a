/** One array of a VTU file. Names are the writer's own, never a user's, so they need no escaping. */
export interface DataArray {
  readonly name: string;
  readonly components: number;
  readonly values: Float64Array | Int32Array | Uint8Array;
}

const encoder = new TextEncoder();
const BASE_64 = encoder.encode('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=');
const TYPE_BY_BYTES: Record<number, string> = { 1: 'UInt8', 4: 'Int32', 8: 'Float64' };

/** The array's length in bytes and then its bytes, in base 64. It is never a string, which could not be as long. */
function encode({ buffer, byteOffset, byteLength }: DataArray['values']): Uint8Array {
  const length = 4 + byteLength;
  const bytes = new Uint8Array(3 * Math.ceil(length / 3));
  new DataView(bytes.buffer).setUint32(0, byteLength, true);
  bytes.set(new Uint8Array(buffer, byteOffset, byteLength), 4);
  const text = new Uint8Array((bytes.length / 3) * 4);
  for (let from = 0, to = 0; from < bytes.length; from += 3) {
    const triple = (bytes[from] << 16) | (bytes[from + 1] << 8) | bytes[from + 2];
    for (let shift = 18; shift >= 0; shift -= 6) text[to++] = BASE_64[(triple >> shift) & 63];
  }
  return text.fill(BASE_64[64], text.length - (bytes.length - length));
}

const dataArray = ({ name, components, values }: DataArray): (string | Uint8Array)[] => [
  `<DataArray type="${TYPE_BY_BYTES[values.BYTES_PER_ELEMENT]}" Name="${name}"`,
  `${components > 1 ? ` NumberOfComponents="${components}"` : ''} format="binary">`,
  encode(values),
  '</DataArray>\n',
];

/**
 * An unstructured grid whose cells share no points: cell c has those up to `offsets[c]`. The version matters. Below 2.1,
 * VTK takes the last two edges of a Lagrange hexahedron in the other order.
 */
export function vtuDocument(
  points: Float64Array,
  offsets: Int32Array,
  types: Uint8Array,
  pointData: DataArray[],
): Uint8Array {
  const connectivity = new Int32Array(points.length / 3).map((_, point) => point);
  const cells = Object.entries({ connectivity, offsets, types });
  const parts = [
    '<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid" version="2.2" byte_order="LittleEndian" header_type="UInt32">\n',
    `<UnstructuredGrid>\n<Piece NumberOfPoints="${connectivity.length}" NumberOfCells="${types.length}">\n`,
    `<PointData Scalars="${pointData[0].name}">\n`,
    ...pointData.flatMap(dataArray),
    '</PointData>\n<Points>\n',
    ...dataArray({ name: 'Points', components: 3, values: points }),
    '</Points>\n<Cells>\n',
    ...cells.flatMap(([name, values]) => dataArray({ name, components: 1, values })),
    '</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n',
  ].map((part) => (typeof part === 'string' ? encoder.encode(part) : part));
  const file = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  for (let k = 0, at = 0; k < parts.length; at += parts[k++].length) file.set(parts[k], at);
  return file;
}
