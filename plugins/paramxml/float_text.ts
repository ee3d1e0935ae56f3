const single = new Float32Array(1);
const bits = new Uint32Array(single.buffer);
const PARTS = /^[+-]?(\d*)\.?(\d*)(?:e([+-]?\d+))?$/i;

/**
 * Below, at or above 0 as decimal text is smaller, equal or larger in magnitude
 * than a number near it.
 */
function compareSizes(text: string, near: number): number {
  const [, whole, fraction, exponent = "0"] = PARTS.exec(text)!;
  // Half-way between two f32s there are fewer than 200 digits.
  const all = (whole + fraction).replace(/^0+/, "");
  const digits = all.slice(0, 200) + (/[1-9]/.test(all.slice(200)) ? "1" : "0");
  const power = +exponent - fraction.length + all.length - digits.length;
  const scale = 10n ** BigInt(Math.abs(power));
  const left = (BigInt(digits) << 150n) * (power > 0 ? scale : 1n);
  const right = BigInt(Math.abs(near) * 2 ** 150) * (power < 0 ? scale : 1n);
  return left > right ? 1 : left < right ? -1 : 0;
}

/**
 * The f32 nearest to decimal text. Going by way of a double rounds twice, which
 * is wrong when the double lies exactly between two f32s.
 */
export function nearestF32(text: string): number {
  const double = Number(text);
  const rounded = single[0] = Math.fround(double);
  if (rounded === double || !Number.isFinite(rounded)) return rounded;
  const isBelow = Math.abs(rounded) < Math.abs(double);
  bits[0] += isBelow ? 1 : -1;
  const other = single[0];
  if (double - rounded !== other - double) return rounded;
  return compareSizes(text, double) === (isBelow ? 1 : -1) ? other : rounded;
}

/** An f32 as prc-rs writes it: the fewest digits that are exact, with no exponent. */
export function floatText(value: number): string {
  if (Number.isNaN(value)) return "NaN";
  if (!Number.isFinite(value)) return value > 0 ? "inf" : "-inf";
  if (Object.is(value, -0)) return "-0";
  if (Number.isInteger(value) && Math.abs(value) < 2 ** 24) return `${value}`;
  const size = Math.abs(value);
  let text = size.toExponential(0);
  for (let more = 1; nearestF32(text) !== size; more++) {
    text = size.toExponential(more);
  }
  const [mantissa, exponent] = text.split("e");
  const digits = mantissa.replace(".", "");
  const point = +exponent + 1;
  const plain = point <= 0
    ? `0.${"0".repeat(-point)}${digits}`
    : point >= digits.length
    ? digits.padEnd(point, "0")
    : `${digits.slice(0, point)}.${digits.slice(point)}`;
  return value < 0 ? `-${plain}` : plain;
}
