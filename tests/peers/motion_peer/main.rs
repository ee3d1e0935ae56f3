// For each BASE DIFF OUT, applies a .motdiff as ARCropolis does. A DIFF that
// ends in .yml replaces the list.
use motion_lib::diff::Diff;

fn main() {
    let args: Vec<String> = std::env::args().skip(1).collect();
    for job in args.chunks(3) {
        let mut list = motion_lib::open(&job[0]).expect(&job[0]);
        let text = std::fs::read_to_string(&job[1]).expect(&job[1]);
        if job[1].ends_with(".yml") {
            list = serde_yaml::from_str(&text).expect(&job[1]);
        } else {
            list.apply(&serde_yaml::from_str(&text).expect(&job[1]));
        }
        motion_lib::save(&job[2], &list).expect(&job[2]);
    }
}
