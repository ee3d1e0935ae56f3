import type { Changes } from "../../protocol.ts";
import { choice, field } from "../controls.ts";
import { type Children, h, useEffect, useState } from "../preact.ts";
import { call, plotUrl, report } from "../server.ts";
import { state } from "../state.ts";
import { changeTable, Dialog } from "./dialog.ts";

export function Compare(): Children {
  const { latest } = state.commits!;
  const [from, setFrom] = useState(state.view.commit ?? latest[1].id);
  const [to, setTo] = useState(latest[0].id);
  const [changes, setChanges] = useState<Changes>();
  useEffect(() => {
    setChanges(undefined);
    call("compare", { from, to }).then(setChanges, report);
  }, [from, to]);
  const options = latest
    .map(({ id, message }): [string, string] => [`${id}`, `${id}: ${message}`]);
  return h(
    Dialog,
    { title: "Compare commits", isWide: true },
    field("From", choice(`${from}`, options, (id) => setFrom(+id))),
    field("To", choice(`${to}`, options, (id) => setTo(+id))),
    changeTable(changes),
  );
}

export function Plot(): Children {
  const [path] = useState(state.detail!.path);
  return h(
    Dialog,
    { title: `${path || "The root"} over time`, isWide: true },
    h("iframe", { title: `The history of ${path}`, src: plotUrl(path) }),
  );
}
