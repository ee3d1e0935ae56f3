/**
 * Formats that people keep parameters in and that paramkit does not read, each
 * with what to do instead.
 *
 * @module
 */
import type { Plugin } from "../../lib/plugin/mod.ts";

const AS_WORKBOOK = "Save it as .xlsx or .csv in a spreadsheet program";

/** Advice for files such as .xls, .ini and .h5. It reads none of them. */
const unsupported: Plugin = {
  name: "unsupported",
  unsupportedFormats: [{
    name: "binary Excel",
    extensions: [".xls", ".xlsb"],
    advice: AS_WORKBOOK,
  }, {
    name: "OpenDocument",
    extensions: [".ods", ".fods"],
    advice: AS_WORKBOOK,
  }, {
    name: "Numbers",
    extensions: [".numbers"],
    advice: AS_WORKBOOK,
  }, {
    name: "INI-style",
    extensions: [".ini", ".cfg", ".conf", ".properties"],
    advice: "Rewrite it as .toml",
  }, {
    name: "JSON Lines",
    extensions: [".jsonl", ".ndjson"],
    advice: 'Join its lines into one JSON list, as "jq -s ." does',
  }, {
    name: "MATLAB",
    extensions: [".mat"],
    advice: "Save it as .json with jsonencode, or as .npz from Python",
  }, {
    name: "HDF5 or NetCDF",
    extensions: [".h5", ".hdf5", ".nc"],
    advice: "Save its arrays as .npz with numpy.savez",
  }, {
    name: "Python pickle",
    extensions: [".pkl", ".pickle"],
    advice: "If you trust it, open it in Python and save it as .json or .npz",
  }, {
    name: "Parquet or Arrow",
    extensions: [".parquet", ".feather", ".arrow"],
    advice: "Save it as .csv, as pandas' to_csv does",
  }],
};

export default unsupported;
