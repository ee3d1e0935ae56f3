export * from "../../plugin/patch_names.ts";
