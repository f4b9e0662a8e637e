use crate::ocn_on;

const VAN: &str = "initial: q\naccepting: *\nq -> r : drive -3\nr -> q : sun +5\nr -> q : plug +full\n";

#[test]
fn a_store_is_drawn_with_its_refills_its_capacity_and_its_spills() {
    let draw = |more: &[&str]| ocn_on(VAN, &[&["draw", "-"], more].concat());
    draw(&["--capacity", "9", "--counter", "full"]).exits(0).says("starts full, with capacity 9").says("plug +full");
    draw(&["drive", "sun", "--capacity", "9", "--counter", "full"]).exits(0).says(">capacity 9<").says(">spills<");
    let sized = ["--question", "min-capacity", "--assume-regex", "(drive (sun | plug))*"];
    draw(&sized).exits(0).says("min-capacity: yes, 3.").says("From counter 2 with capacity 2, this word is rejected");
    draw(&["--question", "min-capacity"]).exits(0).says("However large the capacity");
    draw(&["drive"]).exits(2);
}

#[test]
fn the_drawing_of_a_store_reads_back() {
    let store = format!("capacity: 9\ncounter: full\n{VAN}");
    let dot = ocn_on(&store, &["draw", "-", "--to", "dot"]).exits(0).stdout;
    assert_eq!(ocnet::formats::parse(&dot).unwrap(), ocnet::formats::parse(&store).unwrap());
}

#[test]
fn a_png_or_a_pdf_comes_with_the_way_to_get_one() {
    for kind in ["png", "pdf"] {
        ocn_on(VAN, &["draw", "-", "-o", &format!("van.{kind}")])
            .exits(2)
            .complains(&format!("rsvg-convert -f {kind}"));
    }
}
