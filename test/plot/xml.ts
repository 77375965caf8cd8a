import { SaxesParser } from 'saxes';

/** The elements of a document in order, each with the text inside it. Throws unless it is well-formed XML. */
export function parseXml(document) {
  const parser = new SaxesParser({ xmlns: true });
  const [elements, open] = [[], []];
  parser.on('opentag', ({ name, attributes }) => {
    const values = Object.fromEntries(Object.values(attributes).map((own) => [own.name, own.value]));
    elements.push({ ...values, name, text: '', parent: open.at(-1) });
    open.push(elements.at(-1));
  });
  parser.on('text', (text) => open.forEach((element) => (element.text += text)));
  parser.on('closetag', () => open.pop());
  parser.write(document).close();
  return elements;
}

/** Path data of the form `M x y l dx dy …`, as lines of points. */
export function linesOf(d) {
  return d
    .split('M')
    .slice(1)
    .map((part) => {
      const numbers = part.match(/-?[\d.]+/g).map(Number);
      const points = [numbers.slice(0, 2)];
      for (let at = 2; at < numbers.length; at += 2) {
        points.push([points.at(-1)[0] + numbers[at], points.at(-1)[1] + numbers[at + 1]]);
      }
      return points;
    });
}

export const numberIn = (text) => Number(text.replace('−', '-'));

/** Reads a panel as a person does: the map from the page to coordinates that its tick marks and their labels give. */
export function scaleOf(elements, panel = 0) {
  const axes = elements.filter((element) => element.class === 'axes')[panel];
  const [frame, ...texts] = elements.filter(({ parent }) => parent === axes);
  const marks = linesOf(frame.d)
    .slice(1)
    .map(([from, to], k) => ({ at: from, axis: from[0] === to[0] ? 0 : 1, value: numberIn(texts[k].text) }));
  return (point) =>
    point.map((coordinate, axis) => {
      const own = marks.filter((mark) => mark.axis === axis);
      const [first, last] = [own[0], own.at(-1)];
      return (
        first.value + ((last.value - first.value) * (coordinate - first.at[axis])) / (last.at[axis] - first.at[axis])
      );
    });
}
