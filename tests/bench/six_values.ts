/** What the benchmarks' mod sets for one fighter. */
export const SIX_VALUES = {
  jump_count_max: 8,
  landing_attack_air_frame_n: 1,
  weight: 90,
  walk_speed_max: 1.5,
  dash_speed: 2.25,
  jump_y: 40,
};
