// What the page and its worker say to each other.

// Told by module/main.c, or by the loader's survey, as [kind, name, value].
type FactKind =
  | "command" // "", the command line that repeats the run
  | "progress" // regions done, of how many
  | "read_so_far" // megabytes of a file, of how many
  | "abridged" // `read` has printed only the first regions
  | "drawing" // gnuplot has started
  | "choice" // an option and a value of it; "read" and an option of it; "reproduce" and an ID
  | "error" // its code, its words
  | "remedy"
  | "source" // of the error: a file, a line
  | "option" // one that the error or a note names, with a value, a placeholder or nothing
  | "column" | "measure" | "sheet" | "indicator" | "place" | "key"; // see ef_surveyor
type Fact = [FactKind, string, string];

interface Job {
  words: string[];
  files: File[]; // seen by their names, in the folder that the command runs in
  keep?: RegExp; // when the command writes results: those that the page wants as text
}

interface Outcome {
  ok: boolean;
  facts: Fact[];
  stdout: string;
  stderr: string;
  texts: Record<string, string>;
  zip?: Uint8Array;
}

// An option that the user has chosen, with the others that were on offer.
interface Offer {
  option: string;
  label: string;
  values?: { text: string; value: string }[]; // absent for a flag or a typed number
  typed?: boolean;
}
interface Answer {
  offer: Offer;
  value: string;
}

// A worker's, which the types of a page lack.
declare class FileReaderSync {
  readAsText(blob: Blob): string;
}

// Emscripten's factories, which scripts/build-web puts before the worker's code.
declare function start_epifit_module(settings: object): void;
declare function start_gnuplot(settings: object): void;
