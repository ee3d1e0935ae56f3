// Takes labels from the usual places. As a module runs only once, whatever imports
// this before choosing labels keeps them when mod.ts is imported later.
import { useLabelFile } from "./labels.ts";

useLabelFile();
