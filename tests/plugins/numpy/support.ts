/** A `.npy` file, whose data is given in hex. */
export function npy(descr: string, shape: string, hex = "", order = "False") {
  const text =
    `{'descr': '${descr}', 'fortran_order': ${order}, 'shape': ${shape}}\n`;
  const head = `\x93NUMPY\x01\0${String.fromCharCode(text.length)}\0${text}`;
  return Uint8Array.from([
    ...[...head].map((letter) => letter.charCodeAt(0)),
    ...Uint8Array.fromHex(hex),
  ]);
}
