// What the page and the library say to each other. The other side is crates/ocnet-web.

/** The fields as they are typed, by their names. */
export type Form = Record<string, string>;

export interface Note {
  is_error: boolean;
  text: string;
  field: string | null;
  /** The line, the column and the number of characters. */
  place: [number, number, number] | null;
}

export interface Answers {
  /** What `ocn` prints. */
  text: string;
  verdicts: Summary[];
}

export interface Summary {
  question: string;
  /** What `ocn --json` prints. It stays text, because its numbers may not fit a double. */
  json: string;
  /** Whether its picture is likely to have a word. */
  has_word: boolean;
  /** A controller as a net, and the setting in which it wins. */
  controller: Form | null;
}

export interface Explained {
  drawing: string;
  /** The word in the drawing, and the fields under which it is rejected. */
  rejected: [string, Form] | null;
}

export interface Progress {
  status: string;
  /** What `ocn` would print if it were stopped now. */
  text: string;
}

export interface Step {
  word: string;
  /** The number of letters read, in decimal. Null is the whole word. */
  read: string | null;
  /** A letter, by its number, that takes the place of the rest of the word. */
  then: number | null;
}

export interface Walked {
  word: string;
  read: string;
  length: string;
  /** What `ocn accepts` prints about the letters read. */
  text: string;
  /** The runs that are alive. A state is also given by its place in the drawing. */
  runs: { index: number; state: string; counter: string }[];
  /** The alphabet, and whether some run has a transition on each letter. */
  letters: { name: string; is_offered: boolean }[];
  /** The transition that each run took on the last letter. */
  moves: string[];
  svg: string | null;
}

/** For each task, its request and its reply. */
export interface Tasks {
  open: [{ name: string; bytes: number[] }, { text: string; format: string }];
  read: [{ form: Form }, Note[]];
  draw: [{ form: Form; format: string }, string];
  ask: [{ form: Form }, Answers];
  explain: [{ index: number; format: string }, Explained];
  certify: [{}, string];
  walk: [{ form: Form; step: Step }, Walked];
}
