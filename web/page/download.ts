// Saving a result as a file.

import { actions, button, h } from "./dom";
import type { SavedFile } from "./protocol";

export function download({ text, name }: SavedFile): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  h("a", { href, download: name }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, 60_000);
}

const FORMATS: Record<string, string> = { csv: "CSV", json: "JSON", md: "Markdown", svg: "SVG" };

/** A button for each file, named after its format. */
export const downloads = (files: SavedFile[]): HTMLElement =>
  actions(
    ...files.map((file) =>
      button(`Download ${FORMATS[file.name.split(".").pop() ?? ""] ?? file.name}`, () => {
        download(file);
      }),
    ),
  );
