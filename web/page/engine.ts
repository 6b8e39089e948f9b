// Calls to the library, each of which can be abandoned.

import init, * as library from "../target/bindings/rsalab_web.js";
import type { Fields, Operation, Outcome, Progress, Reply, Request, Results } from "./protocol";

declare const WORKER_SOURCE: string;
declare const WASM_GZIP_BASE64: string;

const workerAddress = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
const compiled = (async () => {
  // A plain loop, because `Uint8Array.from` is many times slower on a million characters.
  const text = atob(WASM_GZIP_BASE64);
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(stream).arrayBuffer());
})();

/** Starts the page's own copy of the library, for the two quick questions below. */
export const start = async (): Promise<unknown> => init({ module_or_path: await compiled });

export const isToken = (text: string): boolean => library.isToken(text);

/** Whether text is a valid number for this input of this view. `undefined` if the input is not a number. */
export const isValidNumber = (view: string, name: string, text: string): boolean | undefined =>
  library.isValidNumber(view, name, text);

/** A worker that does one thing at a time. WebAssembly cannot be interrupted, so cancelling ends it. */
export class Engine {
  private worker: Worker | undefined;
  private abandon: (() => void) | undefined;

  /** Cancels any earlier call. One that is cancelled gives `undefined`. */
  call<O extends Operation>(
    operation: O,
    fields: Fields,
    onProgress?: (progress: Progress<Results[O]>) => void,
  ): Promise<Outcome<Results[O]> | undefined> {
    this.cancel();
    const worker = (this.worker ??= new Worker(workerAddress));
    return new Promise((resolve) => {
      const finish = (outcome?: Outcome<Results[O]>): void => {
        worker.onmessage = worker.onerror = null;
        this.abandon = undefined;
        resolve(outcome);
      };
      const fail = (cause: unknown): void => {
        resolve({ refusal: { message: `the calculation stopped: ${String(cause)}`, field: null } });
        this.cancel();
      };
      this.abandon = finish;
      worker.onmessage = ({ data }: MessageEvent<Reply<Results[O]>>) => {
        if ("partial" in data) onProgress?.(data);
        else finish(data);
      };
      worker.onerror = (event) => {
        fail(event.message);
      };
      compiled.then((module) => {
        worker.postMessage({ module, operation, fields } satisfies Request);
      }, fail);
    });
  }

  cancel(): void {
    if (this.abandon) {
      this.abandon();
      this.worker?.terminate();
      this.worker = undefined;
    }
  }
}
