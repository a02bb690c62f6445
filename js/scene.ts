// The messages between browser and kernel. `mec_widget/widget/scene.py` builds the scene.

/** What a person did. `mec_widget/widget/edits.py` lists the types. */
export interface Edit {
  type: string;
  /** Names a drag. Of the waiting edits of one drag, only the newest is sent. */
  gesture?: string;
  [detail: string]: unknown;
}

export interface Reply {
  id?: string;
  error?: string;
  /** Ways to read an ambiguous table: a caption and the reader's options. */
  choices?: [string, Record<string, unknown>][];
  code?: string;
}

export interface Row {
  tip?: string;
  pick?: unknown;
  row?: number;
  column?: number;
}

export interface Figure {
  picture: string;
  margin: number;
  data: Record<string, Row[]>;
  signals: Record<string, unknown>;
  height: number;
  widths: [number, number];
  pick: string | null;
}

export interface Outcome {
  index: number;
  label: string;
  value: number;
  text: string;
  locked: boolean;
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
  /** The most that an unlocked outcome can have. */
  most: number;
  outcomes: Outcome[];
}

export interface Mark {
  key: string;
  label: string;
  text: string;
  at: number | null;
}

export interface Stepper {
  step: number;
  last: number;
  i: number;
  options: { text: string; value: number[]; chosen: boolean }[];
}

export interface Builder {
  placed: number;
  names: string[];
  /** For each marginal, the index and label of every outcome that has mass left. */
  open: [number, string][][];
}

export interface Panel {
  view: string;
  figure: Figure | null;
  caption: string;
  stepper?: Stepper;
  builder?: Builder;
}

export interface Scene {
  revision: number;
  reply: Reply | null;
  controls: string[];
  method: string;
  methods: { name: string; title: string; refusal: string | null }[];
  family: string;
  order: { text: string; name: string; stop: number; stops: number };
  examples: [string, string][];
  canUndo: boolean;
  canRedo: boolean;
  canReplace: boolean;
  canAddMarginal: boolean;
  sort: boolean;
  logScale: boolean;
  names: string[];
  sides: [Side, Side];
  heatmap: Figure;
  legend: { colours: string[]; ends: [string, string] };
  readout: { value: string; verdict: string };
  ruler: Mark[];
  note: string;
  views: [string, string][];
  panel: Panel | null;
  /** Whether some marks are too costly to compute until the hand rests. */
  awaitsRest: boolean;
}

export type Status = "live" | "busy" | "disconnected" | "saved";

/** The other end of the loop: a kernel, or the scenes in a saved page. */
export interface Link {
  scene: Scene;
  status: Status;
  onChange?: () => void;
  /** Settles once `scene` reflects the edit, or a newer one that replaced it, or never will. */
  send(edit: Edit): Promise<Reply>;
}
