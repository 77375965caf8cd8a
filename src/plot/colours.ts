/** Red, green and blue, from 0 to 255. */
export type Colour = readonly number[];

/** The scale, for t from 0 to 1, through evenly spaced colours. */
function through(words: string): (t: number) => Colour {
  const stops = words.split(' ').map((word) => [0, 2, 4].map((at) => parseInt(word.slice(at, at + 2), 16)));
  return (t) => {
    const place = t * (stops.length - 1);
    const index = Math.min(stops.length - 2, Math.floor(place));
    return stops[index].map((low, k) => Math.round(low + (place - index) * (stops[index + 1][k] - low)));
  };
}

/** Viridis, and inferno without its black end, both by Nathaniel Smith and Stéfan van der Walt (CC0). */
export const sequential = through('440154 482475 414487 355f8d 2a788e 21918c 22a884 44bf70 7ad151 bddf26 fde725');
export const glowing = through('160b39 420a68 6a176e 932667 bc3754 dd513a f37819 fca50a f6d746 fcffa4');

/** From blue at 0 through near white to red at 1. Lightness falls evenly to both ends, in Ottosson's Oklab space. */
export function diverging(t: number): Colour {
  const depth = Math.abs(2 * t - 1);
  const lightness = 0.975 - 0.555 * depth;
  const chroma = 0.14 * Math.sin(1.9 * depth ** 1.15);
  const hue = ((t < 0.5 ? 238 + 20 * depth : 48 - 26 * depth) * Math.PI) / 180;
  const [a, b] = [chroma * Math.cos(hue), chroma * Math.sin(hue)];
  const l = (lightness + 0.3963377774 * a + 0.2158037573 * b) ** 3;
  const m = (lightness - 0.1055613458 * a - 0.0638541728 * b) ** 3;
  const s = (lightness - 0.0894841775 * a - 1.291485548 * b) ** 3;
  return [
    4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s,
    -1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s,
    -0.0041960863 * l - 0.7034186147 * m + 1.707614701 * s,
  ].map((linear) => {
    const encoded = linear > 0.0031308 ? 1.055 * linear ** (1 / 2.4) - 0.055 : 12.92 * linear;
    return Math.round(255 * Math.max(0, Math.min(1, encoded)));
  });
}

export const hex = (colour: Colour): string => `#${colour.map((part) => part.toString(16).padStart(2, '0')).join('')}`;
