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
  sections: { title: Line; parts: ({ line: Line } | { table: Table } | { equations: Table })[] }[];
  notices: Notice[];
  markdown: string;
  latex: string;
}

/** Words, or with `set` the label of a button that gives those fields those values, or with `link` the label of a link. */
export interface Advice {
  text: string;
  set?: Fields;
  link?: string;
}

export interface Notice {
  warning: boolean;
  text: string;
  advice: Advice[];
}

/** An exponent that is not known is empty. */
export interface Key {
  /** A key file, unless the key is only numbers that were typed. */
  text?: string;
  name: string;
  fingerprint?: string | null;
  /** Whether it is a JWK set. Its d is then empty, and so are n and e unless its members share them. */
  isSet?: true;
  n: string;
  e: string;
  d: string;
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
  series: {
    name: string;
    points: [number, number][];
    colour: string;
    isThick: boolean;
    dashes: string;
  }[];
  /** The stretch of the x axis in which two methods break even. */
  band: { ends: [number, number]; label: string } | null;
  /** As the command line draws it. The group of each series has the class `line-` and its index. */
  svg: string;
}

export interface SavedFile {
  name: string;
  text: string;
}

/** Right, wrong, or not possible to judge. */
export type Tone = "good" | "bad" | "open";

export interface Verdict {
  tone: Tone;
  title: string;
  lines: Rich[];
  /** Buttons that clear a number which stops the answer from being judged. */
  advice: Advice[];
}

/** The paper's method starts at s/e, and hops r times by f/e. */
export interface Hops {
  e: number;
  s: number;
  f: number;
  r: number;
}

export interface RoundTrip {
  /** What the keys are like. */
  keys: string;
  passed: boolean;
  table: Table;
  /** For each backend that did not pass, a heading and details. */
  notes: string[][];
  /** What declining means, and what the keys do not cover. */
  limits: string[];
  files: SavedFile[];
}

export interface InverseRun {
  hops: Hops | null;
  backend: string;
  answer: Rich | null;
  failure: Refusal | null;
  working: Working;
}

export interface Backend {
  name: string;
  description: string;
}

export type Quantity = "n" | "e" | "d" | "p" | "q" | "phi" | "lambda" | "dp" | "dq" | "qinv";

export interface Results {
  choices: { backends: Backend[]; formats: [string, string][]; bugs: [string, string][] };
  derive: {
    summary: string;
    /** The numbers that were missing. */
    lead: { name: string; value: Rich; words: Rich }[];
    numbers: Record<Quantity | "d_phi" | "d_lambda", Facts[number]>;
    /** The values of e that are below φ and coprime to it. */
    legal: { first: number[]; count: string | null };
    working: Working;
    key: Key;
    marking: Verdict | null;
  };
  inverse: { runs: InverseRun[]; byHand: Working; marking: Verdict | null };
  power: { output: string; shown: Rich; working: Working; marking: Verdict | null };
  keygen: { key: Key; notices: Notice[] };
  load: { facts: Facts; notices: Notice[]; key: Key | null };
  convert: SavedFile & { notices: Notice[] };
  message: {
    output: string;
    shown: Rich;
    caption: string | null;
    /** The result with the right d, if the given d is wrong. */
    other: { caption: string; shown: Rich } | null;
    scheme: string;
    /** What the message was taken to be. */
    form: string;
    padded: boolean;
    /** Null unless a signature was checked. */
    valid: boolean | null;
    facts: Facts;
    marking: Verdict | null;
    command: string | null;
    advice: Advice[];
    working: Working;
  };
  token: { valid: boolean; finding: string; scheme: string; facts: Facts; notices: Notice[] };
  validate: RoundTrip;
  faulty: RoundTrip;
  compare: {
    done: number;
    charts: Chart[];
    heading: string;
    timings: Table;
    /** Why a backend was skipped. */
    notes: string[];
    /** Empty until the run has ended. */
    files: SavedFile[];
    findings: string[];
    /** The fastest backend at each e. */
    fastest: string[];
  };
}

export type Operation = keyof Results;

export interface Refusal {
  message: string;
  field: string | null;
  advice?: Advice[];
  notices?: Notice[];
  /** The steps that show why. */
  working?: Working | null;
}

export interface Request {
  module: WebAssembly.Module;
  operation: Operation;
  fields: Fields;
}

/**
 * `readings` has a note for some fields, such as which of two readings of a number was taken.
 * `used` names every field whose text the outcome depends on.
 */
export type Outcome<T> = ({ value: T } | { refusal: Refusal }) & {
  readings?: Fields;
  used?: string[];
};
export type Reply<T> = Outcome<T> | Progress<T>;
/** A result that is not yet whole. */
export interface Progress<T> {
  partial: T;
  readings: Fields;
}
