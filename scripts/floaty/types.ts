// Written by "paramkit types".
// deno-fmt-ignore-file

export interface Racers {
  racer_table: RacerTableRow[];
}

export interface RacerTableRow {
  /** hash */
  racer_kind: RacerKind;
  /** str */
  display_name: string;
  /** f32 */
  weight: number;
  /** f32 */
  run_speed: number;
  /** i32 */
  jump_count_max: number;
  /** bool */
  can_swim: boolean;
}

export type RacerKind =
  | "racer_kind_heron"
  | "racer_kind_badger"
  | "racer_kind_newt"
  | (string & Record<never, never>);
