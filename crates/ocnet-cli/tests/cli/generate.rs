//! `ocn gen`.

use crate::{Folder, ocn, ocn_on};

#[test]
fn a_random_net_is_in_its_class() {
    for (family, class) in
        [("deterministic", "deterministic"), ("unambiguous", "structurally_unambiguous"), ("one-letter", "one_letter")]
    {
        let net = ocn(&["gen", family, "--states", "30", "--effects", "-9..9", "--seed", "4"]).exits(0).stdout;
        let info = ocn_on(net, &["info", "-", "--json"]).json();
        assert!(info["states"] == 30 && info["class"][class] == true, "{info}");
    }
    ocn(&["gen", "one-letter", "--letters", "2"]).exits(2).complains("has one letter");
    ocn(&["gen", "deterministic", "--density", "2"]).exits(2).complains("at most 1");
    ocn(&["gen", "general", "--states", "1e12"]).exits(2).complains("at most 50000000 states");
}

#[test]
fn a_formula_gives_a_universal_net_unless_it_is_satisfiable() {
    for (formula, status) in [("p cnf 2 2\n1 2 0\n-1 0\n", 1), ("1 2 0 -1 0 -2 0", 0)] {
        ocn_on(ocn_on(formula, &["gen", "cnf", "-"]).exits(0).stdout, &["universal", "-"]).exits(status);
    }
    ocn_on("1 x 0", &["gen", "cnf", "-"]).exits(2).complains("line 1");
}

#[test]
fn a_machine_gives_both_nets_and_is_not_overwritten() {
    let machine = Folder::new("gen").file("halt.2cm", "1: inc x\n2: halt\n");
    for (flag, question) in [(&[][..], "min-counter"), (&["--bounded"], "min-bound")] {
        let net = ocn(&[&["gen", "minsky", &machine], flag].concat()).exits(0).stdout;
        assert_eq!(ocn_on(net, &[question, "-", "--json"]).json()["least"], 3);
    }
    ocn(&["gen", "minsky", &machine, "-o", &machine]).exits(2).complains("is an input");
    ocn_on("1: dec x\n2: halt", &["gen", "minsky", "-"]).exits(0).complains("command 1 decrements");
}
