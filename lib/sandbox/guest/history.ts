import { openStore, setOpener } from "../../history/open.ts";
import { ask } from "./channel.ts";

/** Sends every history except `:memory:` to the host, which stages its commits. */
export default function useHostHistories(): void {
  setOpener(async (location, options) => {
    if (location === ":memory:") return await openStore(location, options);
    const { remoteOpener } = await import("../../history/staged/remote.ts");
    return await remoteOpener((request, body) =>
      ask({ ...request, op: "history" }, body)
    )(location, options);
  });
}
