// What the library is asked, and what it answers. `src/` is the other end.

export type Fields = Record<string, string>;

/** Text, in which a long number comes in both its forms. */
export type Rich = (string | { short: string; full: string })[];
export type Line = { maths: boolean; text: Rich }[];
export type Facts = { label: string; value: Rich }[];

export interface Table {
  columns: { name: string; numeric: boolean }[];
  /** A row with no cells separates groups. */
  rows: Rich[][];
  gap: { after: number; words: string } | null;
}

export interface Working {
  sections: { title: Line; parts: ({ line: Line } | { table: Table })[] }[];
  notices: Notice[];
  markdown: string;
  latex: string;
}

export interface Notice {
  warning: boolean;
  text: string;
}

export interface Key {
  /** A key file. */
  text: string;
  private: boolean;
  name: string;
}

export interface Axis {
  title: string;
  /** Places run from 0 to 1. */
  ticks: { at: number; label: string }[];
}

export interface Chart {
  title: string;
  x: Axis;
  y: Axis;
  series: { name: string; points: [number, number][] }[];
}

export interface InverseRun {
  backend: string;
  answer: Rich | null;
  failure: { message: string; ofOperands: boolean } | null;
  working: Working;
}

export interface Backend {
  name: string;
  description: string;
}

export interface Results {
  choices: { backends: Backend[] };
  derive: { summary: string; numbers: Facts; working: Working; key: Key };
  inverse: InverseRun[];
  keygen: Key;
  load: { facts: Facts; warnings: string[]; key: Key | null };
  convert: { text: string; name: string };
  message: { output: string; shown: Rich; scheme: string; padded: boolean; working: Working };
  compare: { key: string; roundTrip: Table; done: number; charts: Chart[]; timings: Table | null };
}

export type Operation = keyof Results;

export interface Refusal {
  message: string;
  field: string | null;
}

export interface Request {
  module: WebAssembly.Module;
  operation: Operation;
  fields: Fields;
}

export type Outcome<T> = { value: T } | { refusal: Refusal };
export type Reply<T> = Outcome<T> | { partial: T };
