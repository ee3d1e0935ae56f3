/** Receives a warning, which already names its file and place. */
export type WarningHandler = (message: string) => void;

/** Text with the control characters that could drive a terminal escaped. */
export function printable(text: string): string {
  return text.replace(
    /[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu,
    (char) => "\\u" + char.charCodeAt(0).toString(16).padStart(4, "0"),
  );
}

/** Where warnings go unless an option says otherwise: to standard error. */
export function printWarning(message: string): void {
  console.error("%s", `warning: ${printable(message)}`);
}
