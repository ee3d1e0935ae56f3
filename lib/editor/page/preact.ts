// The only file that imports Preact. Its types also bring in those of the DOM.
export {
  type ComponentChildren as Children,
  Fragment,
  h,
  render,
} from "npm:preact@11.3.0";
export {
  useEffect,
  useLayoutEffect,
  useRef,
  useState,
} from "npm:preact@11.3.0/hooks";
