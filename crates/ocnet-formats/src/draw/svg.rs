//! A scene as SVG. It has no ids and no style sheet, so many can share a page.

use super::geometry::{Curve, Point, Rect};
use super::scene::{Anchor, Colour, Edge, FONT_SIZE, INK, LINE, Pen, Scene, Shape, State, rounded};

pub(super) fn write(scene: &Scene) -> String {
    let Point { x: width, y: height } = scene.shapes[0].bounds().high;
    let head = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" font-size="{FONT_SIZE}" stroke-linecap="round">"#
    );
    [head].into_iter().chain(scene.shapes.iter().map(element)).chain(["</svg>\n".into()]).collect::<Vec<_>>().join("\n")
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn paint(Colour(_, rgb): Colour) -> String {
    format!("#{rgb:06x}")
}

fn pair(point: Point) -> String {
    format!("{},{}", rounded(point.x), rounded(point.y))
}

fn stroke(pen: Pen) -> String {
    let dashes = if pen.dashed { r#" stroke-dasharray="4 4""# } else { "" };
    format!(r#"stroke="{}" stroke-width="{}"{dashes}"#, paint(pen.colour), rounded(pen.width))
}

fn rect(area: Rect, style: &str) -> String {
    let [x, y, width, height] = [area.low.x, area.low.y, area.width(), area.height()].map(rounded);
    format!(r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" {style}/>"#)
}

fn text(at: Point, anchor: Anchor, text: &str, colour: Colour) -> String {
    let (x, y, anchor) = (rounded(at.x), rounded(at.y + 0.35 * FONT_SIZE), ["start", "middle", "end"][anchor as usize]);
    format!(r#"<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{}">{}</text>"#, paint(colour), escaped(text))
}

fn arrow(Curve([from, first, second, tip]): Curve, pen: Pen) -> String {
    let way = (tip - second).unit() * (8.5 + 1.2 * pen.width);
    let (base, wing) = (tip - way, Point::new(way.y, -way.x) * 0.38);
    // The line stops inside the head, which keeps the tip sharp.
    let points = [first, second, tip - way * 0.7].map(pair);
    let head = [tip, base + wing, tip - way * 0.75, base - wing].map(pair).join(" ");
    let line = format!(r#"<path d="M{}C{}" fill="none" {}/>"#, pair(from), points.join(" "), stroke(pen));
    format!(r#"{line}<polygon points="{head}" fill="{}"/>"#, paint(pen.colour))
}

fn element(shape: &Shape) -> String {
    match shape {
        Shape::State(State { area, start, accepting, outline, fill, name, title, .. }) => {
            let style = format!(r#"fill="{}" {}"#, paint(*fill), stroke(Pen::new(*outline, 1.3)));
            let ring = |area: Rect| rect(area, &format!(r#"rx="{}" {style}"#, rounded(area.height() / 2.0)));
            let inner = if *accepting { ring(area.grown(-3.5)) } else { String::new() };
            let name = text(area.centre(), Anchor::Middle, name, INK);
            let start = start.map(|(curve, pen)| arrow(curve, pen)).unwrap_or_default();
            format!("{start}<g><title>{}</title>{}{inner}{name}</g>", escaped(title), ring(*area))
        }
        Shape::Edge(Edge { curve, pen, area, lines, .. }) => {
            let at = |row: usize| Point::new(area.centre().x, area.low.y + (row as f64 + 0.5) * LINE);
            let lines =
                lines.iter().enumerate().map(|(row, (colour, line))| text(at(row), Anchor::Middle, line, *colour));
            arrow(*curve, *pen) + &lines.collect::<String>()
        }
        Shape::Line(from, to, pen) => format!(r#"<path d="M{}L{}" {}/>"#, pair(*from), pair(*to), stroke(*pen)),
        Shape::Disc(at, radius, colour) => {
            let [x, y, radius] = [at.x, at.y, *radius].map(rounded);
            format!(r#"<circle cx="{x}" cy="{y}" r="{radius}" fill="{}"/>"#, paint(*colour))
        }
        Shape::Band(area, colour) => rect(*area, &format!(r#"fill="{}""#, paint(*colour))),
        Shape::Text(at, anchor, words, colour) => text(*at, *anchor, words, *colour),
    }
}
