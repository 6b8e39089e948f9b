// Runs the library, away from the thread that handles typing.

import init, { call } from "../target/bindings/rsalab_web.js";
import type { Request } from "./protocol";

const report = (json: string): void => {
  postMessage(JSON.parse(json));
};

onmessage = async ({ data }: MessageEvent<Request>) => {
  try {
    await init({ module_or_path: data.module });
    report(call(data.operation, JSON.stringify(data.fields), { report }));
  } catch (error) {
    // After a trap the instance cannot be trusted, and this makes the page start a new one.
    reportError(error);
  }
};
