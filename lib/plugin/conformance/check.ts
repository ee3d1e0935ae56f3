import type { Codec } from "../codec.ts";
import type { ConformanceOptions } from "./options.ts";

export type { ConformanceOptions };

/**
 * Tries a codec on sample files, given by name, and throws a `PluginError` that
 * lists what it does wrong. Each sample must survive a round trip, each edit
 * must read back or be refused, and input that is cut short or damaged must be
 * read or refused with `context.error`.
 *
 * @example
 * ```ts
 * import json from "@paramkit/core/json";
 * import { checkCodec } from "@paramkit/core/plugin";
 *
 * await checkCodec(json.codecs![0], { "gains.json": '{ "gains": [1.0, 2] }' });
 * ```
 */
export async function checkCodec(
  codec: Codec,
  samples: Readonly<Record<string, string | Uint8Array>>,
  options: ConformanceOptions = {},
): Promise<void> {
  const { runTrials } = await import("./trials.ts");
  await runTrials(codec, samples, options);
}
