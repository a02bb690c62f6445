// The messages between browser and kernel, declared here and in views/. `mec_widget/widget/scene.py`
// builds the scene, and `tests/test_scene_shape.py` has tsc check real ones against these types.

/** What a person did. `mec_widget/widget/edits.py` lists the types. */
export interface Edit {
  type: string;
  /** Names a drag. Of the waiting edits of one drag, only the newest is sent. */
  gesture?: string;
  [detail: string]: unknown;
}

/** The start of a table that can be read in more than one way. */
export interface Preview {
  columns: string[];
  rows: string[][];
  size: [number, number];
  /** Each column's, as the table is read with `options`. */
  roles: string[];
  options: Record<string, unknown>;
  readings: { caption: string; options: Record<string, unknown> }[];
}

export interface Reply {
  id?: string;
  error?: string;
  /** Other ways to make a refused edit: a caption, and the options to send it again with. */
  choices?: [string, Record<string, unknown>][];
  /** The error is from work that no control waits for, such as a proof. */
  background?: boolean;
  /** The error came after slow work, when the user may already have gone on. */
  late?: boolean;
  code?: string;
  preview?: Preview;
}

export interface Row {
  tip?: string;
  pick?: unknown;
  row?: number;
  column?: number;
  [field: string]: unknown;
}

export interface Figure {
  picture: string;
  data: Record<string, Row[]>;
  signals: Record<string, unknown>;
  /** At which it reads well, in pixels. */
  height: number;
  /** The edit that a click sends, with the clicked row's `pick` as its value. */
  pick: string | null;
}

export interface Outcome {
  /** Negative for a line that stands for no one outcome. */
  index: number;
  label: string;
  /** For when the label has to be cut, and others start as it does. */
  brief?: string;
  value: number;
  text: string;
  locked?: true;
  /** The text was typed, but the marginal's typed numbers do not yet sum to 1. */
  waiting?: true;
  /** In Build: what is still to be placed. */
  left?: number;
}

export interface Side {
  axis: number;
  name: string;
  accent: string;
  frozen: boolean;
  editable: boolean;
  canAdd: boolean;
  /** The probability at the end of a bar's track. */
  scale: number;
  step: number;
  digits: number;
  /** The most that an unlocked outcome can have. */
  most: number;
  outcomes: Outcome[];
}

export interface Choice {
  value: string;
  text: string;
  help?: string;
  /** Why it cannot be chosen. */
  refusal?: string | null;
}

/** `shape` is an SVG path of radius about 1. */
export interface MethodSymbol {
  colour: string;
  shape: string;
}

export interface Toolbar {
  method: string;
  methodHelp: string;
  symbol: MethodSymbol;
  methods: Choice[];
  entropy: string;
  entropies: Choice[];
  order: { text: string; name: string; stop: number; stops: number };
  mix: { value: number; step: number; refusal: string | null };
  examples: Choice[];
  canUndo: boolean;
  canRedo: boolean;
  canReplace: boolean;
  canAddMarginal: boolean;
  sort: boolean;
  logScale: boolean;
}

export interface Mark {
  key: string;
  label: string;
  help: string;
  /** Whether it is a bound, and not a coupling that somebody found. */
  limit: boolean;
  symbol: MethodSymbol | null;
  text: string;
  /** From 0 to 1, or null until it is computed. */
  at: number | null;
}

export interface Ruler {
  /** No coupling lies before this place. */
  floor: number | null;
  /** The optimum lies in the band. There is none once the optimum is proven. */
  band: [number, number] | null;
  marks: Mark[];
}

export interface Entry {
  label: string;
  colour: string;
  /** Of a line; null for an area. */
  dash: number[] | null;
  help: string;
}

/** A view with controls of its own adds a field for them: see views/. */
export interface Panel {
  view: string;
  figure: Figure | null;
  caption: string;
  /** What to do with the view. It is shown only where something would answer. */
  instruction: string;
  key: Entry[];
}

export interface Slide {
  caption: string;
  /** Counted from 0. */
  position: number;
  count: number;
}

export interface Scene {
  revision: number;
  /** Absent in a saved page. */
  reply?: Reply | null;
  controls: string[];
  /** Null if the widget has no slides. */
  slide: Slide | null;
  toolbar: Toolbar;
  /** `canProve` is null until the quick methods have run. */
  readout: { lead: string; value: string; verdict: string; help: string; canProve: boolean | null };
  ruler: Ruler | null;
  names: string[];
  sides: [Side, Side];
  heatmap: Figure;
  legend: { colours: string[]; ends: [string, string] } | null;
  note: string;
  /** The buttons that follow the note. */
  offers: { text: string; edit: Edit }[];
  views: { name: string; title: string; help: string }[];
  panel: Panel | null;
  /** On an exercise's board: the judgement of the state that this scene shows. */
  verdict?: { sign: string; colour: string; opening: string; text: string } | null;
  proving: boolean;
  /** Whether the open view has long work, which Python does a part of each time that it is asked. */
  working: boolean;
  /** Whether to ask again when dragging stops: for slow marks, or for more of a proof. */
  incomplete: boolean;
}

/** "static" is a notebook's state in a page that never had a kernel; "saved" is `w.save`'s page. */
export type Status = "live" | "busy" | "unreachable" | "disconnected" | "static" | "saved";

/** The other end of the loop: a kernel, Python in the page, or the scenes in a saved page. */
export interface Link {
  scene: Scene;
  status: Status;
  /** In a live page: what to say in place of the status's usual words. */
  notice?: string;
  /** In a live page: an address that opens on the state shown. */
  address?: () => Promise<string>;
  onChange?: () => void;
  /** Settles once `scene` reflects the edit, or a newer one that replaced it, or never will. */
  send(edit: Edit): Promise<Reply>;
}
