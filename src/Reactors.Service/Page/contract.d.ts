// What the routes under /page send. Values are in display units, times in Unix seconds, and null is no value.

export type Value = number | null;

export interface Plant {
  name: string;
  units: Unit[];
  variables: Record<string, Variable>;
  instruments: Instrument[];
  /** The inputs that are zero in the plant file, and that no tag drives. The diagram leaves them out while they are zero. */
  unused: string[];
  /** False on the twin, whose values are exact. */
  isEstimated: boolean;
  hasTruth: boolean;
  /** Empty unless there is a twin. */
  handles: Handle[];
  /** Seconds that the store holds. */
  history: number;
}

export interface Unit {
  name: string;
  kind: "bed" | "cooler" | "quench" | "steam" | "burner" | "reformer" | "separator" | "other";
  bed: Bed | null;
}

export interface Bed {
  catalyst: string;
  length: number;
  coldest: number;
  thermocouples: { tag: string; depth: number }[];
  /** From the inlet. A bed of one charge has one. */
  layers: Layer[];
}

export interface Layer {
  catalyst: string;
  top: number;
  bottom: number;
  isInert: boolean;
}

export interface Variable {
  description: string;
  unit: string;
  differenceUnit: string;
  decimals: number;
  low: Value;
  high: Value;
  /** False also where the limit is only the end of a catalyst's range. */
  hasAlarm: boolean;
  isInput: boolean;
}

export interface Instrument {
  tag: string;
  description: string | null;
  variable: string;
  isInput: boolean;
  isSampled: boolean;
  /** The unit of a manual tag; null for any other. */
  typedIn: string | null;
}

export interface Handle {
  name: string;
  kind: "process" | "fault" | "simulation";
  description: string;
  unit: string;
  decimals: number;
  isDiscrete: boolean;
  /** A fault's size to begin with; null for a switch. */
  suggested: Value;
}

export interface Twin {
  /** Simulated seconds. */
  time: number;
  settings: Record<string, { value: number; heldBy: string | null }>;
}

export interface State {
  edition: string | null;
  /** The time of the last scan, live or not, and the seconds since. */
  newest: Value;
  age: Value;
  /** Null unless it is live. */
  scan: Scan | null;
  /** The scan then has no readings. */
  isLinkLost: boolean;
  truth: Scan | null;
  twin: Twin | null;
  laboratory: Laboratory | null;
  connections: Connection[];
}

export interface Laboratory {
  /** The newest first. */
  entries: { entry: LabEntry; canWithdraw: boolean }[];
  problem: string | null;
}

/** A result as it was typed. */
export interface LabEntry {
  tag: string;
  value: number;
  unit: string;
  sampledAt: number;
  enteredAt: number;
  withdrawnAt: Value;
}

export interface Scan {
  time: number;
  status: 0 | 1 | 2 | 3 | 4;
  statusName: string;
  reasons: string[];
  /** The variables of the process faults that are held to be present. */
  upsets: string[];
  values: Record<string, { value: Value; sigma: Value; timeToLimit: Value }>;
  readings: Record<string, Reading | undefined>;
  profiles: Record<string, Profile | undefined>;
  lookAhead: Record<string, Trace | undefined>;
  alarms: Alarm[];
}

export interface Reading {
  value: Value;
  residual: Value;
  health: string;
  detail: string | null;
  sampledAt: Value;
}

export interface Profile {
  depth: number[];
  temperature: Value[];
  activity: Value[];
  activitySigma: Value[];
}

export interface Alarm {
  variable: string;
  isHigh: boolean;
  limit: number;
  since: number;
}

export interface Connection {
  name: string;
  detail: string;
  problem: string | null;
}

export interface PlantEvent {
  time: number;
  kind: "status" | "alarm" | "instrument" | "link" | "start" | "catalyst";
  text: string;
  /** The variable whose trend shows it best. */
  variable: string | null;
  isWarning: boolean;
}

export interface EventList {
  /** The newest first. */
  events: PlantEvent[];
  /** The time of the next earlier event, if there is one. */
  earlier: Value;
}

export interface CatalystPanel {
  title: string;
  sentences: string[];
  charts: Chart[];
}

export interface Chart {
  title: string;
  /** The title of the x axis; null for time. */
  x: string | null;
  y: string;
  curves: Curve[];
  /** A value that the y axis must reach. */
  reaches: Value;
}

export interface Curve extends Trace {
  /** Empty for one that goes with another of its colour. */
  name: string;
  /** 0 a line, 1 dashes, 2 markers. */
  style: number;
  colour: number;
}

export interface WhatIf {
  time: number;
  outcomes: Outcome[];
  warnings: string[];
}

/** A variable's steady values, with the inputs held and changed, and its way there. */
export interface Outcome {
  variable: string;
  held: Value;
  changed: Value;
  chart: Chart;
}

export interface Trace {
  x: number[];
  y: Value[];
}

export interface Trend {
  estimate: Trace;
  low: Value[];
  high: Value[];
  samples: Trace;
  truth: Trace | null;
  doubts: Period[];
}

export interface Period {
  from: number;
  to: number;
}

/** What every part of the page is shown: the last state, without its numbers once they are no longer live. */
export interface Sight {
  newest: Value;
  scan: Scan | null;
  truth: Scan | null;
  twin: Twin | null;
  laboratory: Laboratory | null;
  connections: Connection[] | null;
}

/** A part of the page, built once and then kept up to date. */
export interface Part {
  element: Element;
  show(sight: Sight): void;
}
